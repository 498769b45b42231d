package dev.thaw.cluster.map;

/**
 * How much of a shard's writes a node has. Offsets can be compared only under one primary, so the later epoch wins.
 *
 * @param epoch that in which the primary took up its role
 */
public record Position(long epoch, long offset) implements Comparable<Position> {
    /** That of a replica that has not synchronised since its process started. */
    public static final Position NONE = new Position(0, 0);

    @Override
    public int compareTo(Position other) {
        return epoch == other.epoch ? Long.compare(offset, other.offset) : Long.compare(epoch, other.epoch);
    }
}
