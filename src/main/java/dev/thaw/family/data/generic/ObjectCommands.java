package dev.thaw.family.data.generic;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.KeyUse.INSPECT;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Call;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.value.Value;

/** OBJECT. */
public final class ObjectCommands {
    public static final Family FAMILY = Family.of(
            Group.GENERIC,
            command("OBJECT")
                    .summary("Describes how values are stored.")
                    .subcommands(
                            subcommand(
                                            "ENCODING",
                                            (call, key, value) -> call.reply().bulk(value.encoding()))
                                    .summary("Gives Redis's name for the form that a value has."),
                            subcommand("IDLETIME", (call, key, value) -> {
                                        checkCounts(call, false);
                                        call.reply().integer(call.db().idleSeconds(key));
                                    })
                                    .summary("Gives the seconds since a key was last used."),
                            subcommand(
                                            "REFCOUNT",
                                            (call, key, value) -> call.reply().integer(1))
                                    .summary("Gives the number of keys that share a value, which is 1."),
                            subcommand("FREQ", (call, key, value) -> {
                                        checkCounts(call, true);
                                        call.reply().integer(call.db().frequency(key));
                                    })
                                    .summary("Gives the logarithmic counter of a key's uses, under an LFU policy.")));

    private interface Description {
        void give(Call call, Bytes key, Value value);
    }

    private ObjectCommands() {}

    private static CommandBuilder subcommand(String name, Description description) {
        return command(name, "key").arity(3).flags(READONLY).keys(INSPECT.at(2)).handler(call -> {
            Bytes key = call.args().next();
            call.db()
                    .lookupNoTouch(key)
                    .ifPresentOrElse(value -> description.give(call, key, value), call.reply()::nil);
        });
    }

    private static void checkCounts(Call call, boolean frequency) {
        CommandException.check(
                call.db().countsFrequency() == frequency,
                "An LFU maxmemory policy is " + (frequency ? "not selected, access frequency" : "selected, idle time")
                        + " not tracked. Please note that when switching between policies at runtime LRU and LFU data will take some time to adjust.");
    }
}
