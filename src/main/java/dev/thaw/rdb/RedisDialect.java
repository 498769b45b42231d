package dev.thaw.rdb;

import static dev.thaw.packed.MalformedDataException.require;
import static dev.thaw.rdb.CommonTypes.each;

import dev.thaw.packed.Listpack;
import dev.thaw.value.Deadline;
import dev.thaw.value.Type;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What Redis has added to the common format. */
final class RedisDialect implements Dialect {
    private static final long MAX_MEMBER_DEADLINE = (1L << 48) - 1;

    // The base at which a stored deadline stands for itself.
    private static final long ABSOLUTE = 1;

    @Override
    public @Nullable ValueDecoder decoderOf(int type) {
        return switch (type) {
            case 22 -> hashWithDeadlines(ABSOLUTE);
            case 23 -> RedisDialect::packedHashWithDeadlines;
            case 24 -> (in, sink) -> hashWithDeadlines(in.readLong()).decode(in, sink);
            case 25 -> afterEarliestDeadline(RedisDialect::packedHashWithDeadlines);
            default -> CommonTypes.decoderOf(type);
        };
    }

    @Override
    public boolean readOpcode(int opcode, RdbInput in) throws IOException {
        return false;
    }

    // count | (deadline - base + 1, or 0 for none | field | value)...
    private static ValueDecoder hashWithDeadlines(long base) {
        return each(Type.HASH, (in, sink) -> {
            long deadline = deadlineAfter(base, in.readLength());
            sink.hashField(in.readString(), in.readString(), deadline);
        });
    }

    private static ValueDecoder afterEarliestDeadline(ValueDecoder members) {
        return (in, sink) -> {
            in.readLong();
            members.decode(in, sink);
        };
    }

    // a listpack of (field | value | deadline, or 0 for none)...
    private static void packedHashWithDeadlines(RdbInput in, ValueSink sink) throws IOException {
        Listpack triples = in.readListpack();
        require(triples.size() % 3 == 0, "a listpack ends in the middle of a member");
        sink.begin(Type.HASH);
        for (int at = triples.first(); at < triples.end(); at = triples.skip(at, 3)) {
            long deadline = deadlineAfter(ABSOLUTE, triples.getInteger(triples.skip(at, 2)));
            sink.hashField(triples.get(at), triples.get(triples.next(at)), deadline);
        }
    }

    private static long deadlineAfter(long base, long stored) {
        if (stored == 0) {
            return Deadline.NONE;
        }
        long deadline = base + stored - 1;
        require(deadline >= 0 && deadline <= MAX_MEMBER_DEADLINE, "a member's expiry is out of range");
        return deadline;
    }
}
