package dev.thaw.family.data.string;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.DELETE;
import static dev.thaw.command.KeyUse.READ;
import static dev.thaw.command.KeyUse.REMOVE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.value.StringValue;
import dev.thaw.value.Type;
import dev.thaw.value.Value;
import java.util.Optional;

/** Removing a key only if it holds the expected string, and the digests that can stand for such a string. */
public final class ConditionalCommands {
    public static final Family FAMILY = Family.of(
            Group.STRING,
            command("DIGEST", "key")
                    .arity(2)
                    .flags(READONLY, FAST)
                    .keys(READ.at(1))
                    .summary("Gives the XXH3 hash of a string.")
                    .handler((db, args, reply) -> reply.bulkOrNil(StringCommands.stringAt(db, args.next())
                            .map(ValueCondition::digestOf)
                            .map(Bytes::of))),
            command("DELEX", "key [" + ValueCondition.SYNTAX + "]")
                    .arity(-2)
                    .flags(WRITE, FAST)
                    .keys(DELETE.at(1).narrowedBy(words -> words.size() > 2 ? DELETE : REMOVE))
                    .summary("Removes a key, if its string meets a condition.")
                    .handler(ConditionalCommands::delex),
            command("DELIFEQ", "key value")
                    .arity(3)
                    .flags(WRITE, FAST)
                    .keys(REMOVE.at(1))
                    .summary("Removes a key if it holds this string.")
                    .handler(ConditionalCommands::delifeq));

    private ConditionalCommands() {}

    private static void delex(Call call) {
        Arguments args = call.args();
        Bytes key = args.next();
        if (args.hasNext() && args.remaining() != 2) {
            throw args.wrongNumber();
        }
        if (!args.hasNext()) {
            removeIf(true, call, key);
            return;
        }
        Optional<Value> value = call.db().lookupRead(key);
        removeIf(value.isPresent() && meetsCondition(value.get(), args), call, key);
    }

    private static boolean meetsCondition(Value value, Arguments args) {
        if (!(value instanceof StringValue string)) {
            throw CommandException.of("Key should be of string type if conditions are specified");
        }
        ValueCondition.Kind kind = args.accept(ValueCondition.Kind.values())
                .orElseThrow(() -> CommandException.of("Invalid condition. Use IFEQ, IFNE, IFDEQ, or IFDNE"));
        return new ValueCondition(kind, args.next()).holdsFor(Optional.of(string.bytes()));
    }

    private static void delifeq(Call call) {
        Bytes key = call.args().next();
        Edit<StringValue> string = call.db().edit(key, Type.STRING);
        removeIf(string.existed() && string.value().bytes().equals(call.args().next()), call, key);
    }

    private static void removeIf(boolean wanted, Call call, Bytes key) {
        boolean removed = wanted && call.db().remove(key, KeyEvent.DEL);
        if (removed) {
            call.propagateAs("DEL", key);
        }
        call.reply().flag(removed);
    }
}
