package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import java.util.Optional;

/** The id of a stream entry. Both halves are unsigned. */
public record StreamId(long time, long sequence) implements Comparable<StreamId> {
    public static final StreamId MIN = new StreamId(0, 0);
    public static final StreamId MAX = new StreamId(-1, -1);

    public Optional<StreamId> next() {
        return equals(MAX)
                ? Optional.empty()
                : Optional.of(new StreamId(sequence == -1 ? time + 1 : time, sequence + 1));
    }

    public Optional<StreamId> previous() {
        return equals(MIN)
                ? Optional.empty()
                : Optional.of(new StreamId(sequence == 0 ? time - 1 : time, sequence - 1));
    }

    public boolean isAfter(StreamId other) {
        return compareTo(other) > 0;
    }

    public Bytes toBytes() {
        if ((time | sequence) < 0) {
            return Bytes.of(toString());
        }
        byte[] text = new byte[2 * Integers.MAX_WIDTH];
        int dash = Integers.write(time, text, 0);
        text[dash] = '-';
        return Bytes.wrap(text, 0, Integers.write(sequence, text, dash + 1));
    }

    @Override
    public int compareTo(StreamId other) {
        return time == other.time
                ? Long.compareUnsigned(sequence, other.sequence)
                : Long.compareUnsigned(time, other.time);
    }

    @Override
    public String toString() {
        return Long.toUnsignedString(time) + "-" + Long.toUnsignedString(sequence);
    }
}
