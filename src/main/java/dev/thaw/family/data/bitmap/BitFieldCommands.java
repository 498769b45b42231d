package dev.thaw.family.data.bitmap;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.READ;
import static dev.thaw.command.KeyUse.READ_UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.command.KeyUse;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.StringValue;
import dev.thaw.value.Type;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** BITFIELD. */
public final class BitFieldCommands {
    public static final Family FAMILY = Family.of(
            Group.BITMAP,
            command(
                            "BITFIELD",
                            "key [GET encoding offset | SET encoding offset value | INCRBY encoding offset increment | OVERFLOW <WRAP | SAT | FAIL> ...]")
                    .flags(WRITE, DENYOOM)
                    .keys(READ_UPDATE.at(1).narrowedBy(BitFieldCommands::useOf))
                    .summary("Reads and changes integers of any width inside a string.")
                    .handler(BitFieldCommands::bitfield),
            command("BITFIELD_RO", "key [GET encoding offset ...]")
                    .flags(READONLY, FAST)
                    .keys(READ.at(1))
                    .summary("Reads integers of any width inside a string.")
                    .handler(BitFieldCommands::bitfield));

    private enum Action {
        GET,
        SET,
        INCRBY
    }

    private record Step(Action action, BitField field, long operand, BitField.Overflow overflow) {
        OptionalLong next(long old) {
            if (action == Action.INCRBY) {
                return field.fit(BigInteger.valueOf(old).add(BigInteger.valueOf(operand)), overflow);
            }
            // To an unsigned field, a negative number is a very large one.
            return field.fit(
                    new BigInteger(field.signed() ? Long.toString(operand) : Long.toUnsignedString(operand)), overflow);
        }
    }

    private BitFieldCommands() {}

    private static void bitfield(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        List<Step> steps = readSteps(args);
        OptionalLong lastBit = steps.stream()
                .filter(step -> step.action != Action.GET)
                .mapToLong(step -> step.field.offset() + step.field.width())
                .max();
        reply.array(steps.size());
        if (lastBit.isEmpty()) {
            Bytes string = db.read(key, Type.STRING).bytes();
            steps.forEach(step -> reply.integer(step.field.get(string)));
            return;
        }
        check(args.command().has(WRITE), "BITFIELD_RO only supports the GET subcommand");
        Edit<StringValue> string = db.edit(key, Type.STRING);
        int length = Bits.bytesFor(lastBit.getAsLong());
        boolean grows = length > string.value().length();
        string.value().reserveWritable(length, db.memory());
        string.value().writable(length);
        boolean wrote = false;
        for (Step step : steps) {
            long old = step.field.get(string.value().bytes());
            OptionalLong next = step.action == Action.GET ? OptionalLong.of(old) : step.next(old);
            next.ifPresentOrElse(value -> reply.integer(step.action == Action.SET ? old : value), reply::nil);
            if (step.action != Action.GET && next.isPresent() && (grows || next.getAsLong() != old)) {
                Bits.put(string.value(), step.field.offset(), step.field.width(), next.getAsLong());
                wrote = true;
            }
        }
        // As in Redis, the string grows even if every write overflows, but that is not announced.
        string.commitIf(wrote || grows, wrote ? BitCommands.SETBIT : KeyEvent.string(""));
    }

    private static List<Step> readSteps(Arguments args) {
        List<Step> steps = new ArrayList<>();
        BitField.Overflow overflow = BitField.Overflow.WRAP;
        while (args.hasNext()) {
            if (args.accept("OVERFLOW", 1)) {
                overflow = args.accept(BitField.Overflow.values())
                        .orElseThrow(() -> CommandException.of("Invalid OVERFLOW type specified"));
            } else {
                Action action = args.nextOf(Action.values());
                checkSyntax(args.remaining() >= (action == Action.GET ? 2 : 3));
                steps.add(new Step(action, BitField.read(args), action == Action.GET ? 0 : args.nextLong(), overflow));
            }
        }
        return steps;
    }

    private static KeyUse useOf(List<Bytes> words) {
        return words.stream().skip(2).anyMatch(word -> word.is("SET") || word.is("INCRBY")) ? READ_UPDATE : READ;
    }
}
