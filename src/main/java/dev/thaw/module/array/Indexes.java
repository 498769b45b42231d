package dev.thaw.module.array;

import static dev.thaw.command.CommandException.check;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandException;
import dev.thaw.resp.ReplyWriter;

/** Reads and writes an array's indexes, which are unsigned. */
final class Indexes {
    /** 2^64 - 1, which a length or a cursor can reach, but which is no index. */
    static final long END = -1;

    private static final String INVALID = "invalid array index";

    /** Both ends are included, and either may be the greater. */
    record Range(long start, long end) {
        static Range read(Arguments args) {
            return new Range(next(args), next(args));
        }

        boolean isBackwards() {
            return Long.compareUnsigned(start, end) > 0;
        }

        long low() {
            return isBackwards() ? end : start;
        }

        long high() {
            return isBackwards() ? start : end;
        }
    }

    private Indexes() {}

    static long next(Arguments args) {
        long index = nextCursor(args);
        check(index != END, INVALID);
        return index;
    }

    static long nextCursor(Arguments args) {
        // Redis reads it with strtoull, which allows leading space, and a minus before zero.
        String text = args.next().latin1().stripLeading();
        return text.equals("-0")
                ? 0
                : Integers.parseUnsigned(Bytes.ofLatin1(text)).orElseThrow(() -> CommandException.of(INVALID));
    }

    /** The number after LIMIT. */
    static long nextLimit(Arguments args) {
        long limit = args.nextLong();
        check(limit > 0, "LIMIT must be positive");
        return limit;
    }

    /** Whether there are so many indexes from this one on. */
    static boolean haveRoom(long first, int count) {
        return Long.compareUnsigned(count, END - first) <= 0;
    }

    /** A number that is too great for an integer reply goes as its digits. */
    static ReplyWriter reply(ReplyWriter reply, long number) {
        return number >= 0 ? reply.integer(number) : reply.bigNumber(Long.toUnsignedString(number));
    }
}
