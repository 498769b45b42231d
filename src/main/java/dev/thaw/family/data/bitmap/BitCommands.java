package dev.thaw.family.data.bitmap;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.OVERWRITE;
import static dev.thaw.command.KeyUse.READ;
import static dev.thaw.command.KeyUse.READ_UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.data.support.EffectSize;
import dev.thaw.family.data.support.Span;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.StringValue;
import dev.thaw.value.Type;
import java.util.List;
import java.util.Optional;

/** Single bits, and whole rows of them. */
public final class BitCommands {
    public static final Family FAMILY = Family.of(
            Group.BITMAP,
            command("GETBIT", "key offset")
                    .arity(3)
                    .flags(READONLY, FAST)
                    .keys(READ.at(1))
                    .summary("Gives one bit.")
                    .handler(BitCommands::getbit),
            command("SETBIT", "key offset value")
                    .arity(4)
                    .flags(WRITE, DENYOOM)
                    .keys(READ_UPDATE.at(1))
                    .summary("Sets one bit and gives what it was.")
                    .handler(BitCommands::setbit),
            command("BITCOUNT", "key [start end [BYTE | BIT]]")
                    .arity(-2)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Counts the bits that are set.")
                    .handler(BitCommands::bitcount),
            command("BITPOS", "key bit [start [end [BYTE | BIT]]]")
                    .arity(-3)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Finds the first bit that is set, or clear.")
                    .handler(BitCommands::bitpos),
            command("BITOP", "<AND | OR | XOR | NOT | DIFF | DIFF1 | ANDOR | ONE> destkey key [key ...]")
                    .arity(-4)
                    .flags(WRITE, DENYOOM)
                    .keys(OVERWRITE.at(2), READ.from(3))
                    .summary("Combines strings bit by bit and stores the result.")
                    .handler(BitCommands::bitop));

    static final KeyEvent SETBIT = KeyEvent.string("setbit");

    private enum Unit {
        BYTE,
        BIT;

        int bits() {
            return this == BYTE ? 8 : 1;
        }

        long sizeOf(Bytes string) {
            return 8L * string.length() / bits();
        }

        Span toBits(Span span) {
            return new Span(span.from() * bits(), span.to() * bits());
        }
    }

    private BitCommands() {}

    private static void getbit(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        long offset = Bits.offset(args.next(), 1);
        reply.integer(Bits.get(db.read(key, Type.STRING).bytes(), offset, 1));
    }

    private static void setbit(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        long offset = Bits.offset(args.next(), 1);
        long bit = args.nextLong(0, 1, "bit is not an integer or out of range");
        Edit<StringValue> string = db.edit(key, Type.STRING);
        long old = Bits.get(string.value().bytes(), offset, 1);
        if (old != bit || offset / 8 >= string.value().length()) {
            string.value().reserveWritable(Bits.bytesFor(offset + 1), db.memory());
            Bits.put(string.value(), offset, 1, bit);
            string.commit(SETBIT);
        }
        reply.integer(old);
    }

    private static void bitcount(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        checkSyntax(args.remaining() != 1 && args.remaining() <= 3);
        long start = args.hasNext() ? args.nextLong() : 0;
        long stop = args.hasNext() ? args.nextLong() : -1;
        Unit unit = args.hasNext() ? args.nextOf(Unit.values()) : Unit.BYTE;
        Bytes string = db.read(key, Type.STRING).bytes();
        reply.integer(Bits.count(string, unit.toBits(Span.ofOrdered(start, stop, unit.sizeOf(string)))));
    }

    private static void bitpos(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        long bit = args.nextLong();
        check(bit == 0 || bit == 1, "The bit argument must be 1 or 0.");
        checkSyntax(args.remaining() <= 3);
        long start = args.hasNext() ? args.nextLong() : 0;
        Optional<Bytes> end = args.hasNext() ? Optional.of(args.next()) : Optional.empty();
        Unit unit = args.hasNext() ? args.nextOf(Unit.values()) : Unit.BYTE;
        long stop = end.map(Arguments::toLong).orElse(-1L);
        Bytes string = db.lookupRead(key, Type.STRING).map(StringValue::bytes).orElse(null);
        if (string == null) {
            reply.integer(bit == 0 ? 0 : -1);
            return;
        }
        Span bits = unit.toBits(Span.of(start, stop, unit.sizeOf(string)));
        long found = Bits.find(string, bits, bit);
        // With no end given, the zeros that pad the string count.
        reply.integer(found < 0 && bit == 0 && end.isEmpty() && bits.to() > 0 ? bits.to() : found);
    }

    private static void bitop(Call call) {
        Database db = call.db();
        Arguments args = call.args();
        BitOperation operation = args.nextOf(BitOperation.values());
        Bytes destination = args.next();
        operation.checkSourceCount(args.remaining());
        List<Bytes> sources = args.rest().stream()
                .map(key -> db.read(key, Type.STRING).bytes())
                .toList();
        int length = sources.stream().mapToInt(Bytes::length).max().orElseThrow();
        db.memory().reserve(length);
        byte[] result = new byte[length];
        operation.combine(sources, result);
        if (!operation.isInRedis74()) {
            db.memory().reserveWrite(0, EffectSize.ofCommand(destination) + length);
        }
        if (length > 0) {
            Bytes combined = Bytes.wrap(result);
            db.putResult(destination, new StringValue(combined), KeyEvent.string("set"));
            if (!operation.isInRedis74()) {
                call.propagateAs("SET", destination, combined);
            }
        } else if (db.remove(destination, KeyEvent.DEL) && !operation.isInRedis74()) {
            call.propagateAs("DEL", destination);
        }
        call.reply().integer(length);
    }
}
