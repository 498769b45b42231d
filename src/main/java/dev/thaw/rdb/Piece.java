package dev.thaw.rdb;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.Listpack;
import dev.thaw.value.HashValue;
import dev.thaw.value.ListValue;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamNode;
import dev.thaw.value.StreamValue;
import dev.thaw.value.Value;
import java.nio.ByteBuffer;
import java.util.Comparator;

/**
 * A part of a collection, in the one form in which all are put aside.
 *
 * <pre>
 *             name     content   number
 * list                 a node
 * set         member             deadline
 * hash        field    value     deadline
 * sorted set  member             the bits of its score
 * stream      base id  a node
 * </pre>
 */
record Piece(Bytes name, Bytes content, long number) {
    static final Comparator<Piece> BY_DEADLINE =
            Comparator.comparingLong(Piece::number).thenComparing(Piece::name);
    // Adding 0 makes -0 tie with 0, as it does in a sorted set.
    static final Comparator<Piece> BY_RANK =
            Comparator.<Piece>comparingDouble(piece -> piece.score() + 0.0).thenComparing(Piece::name);

    static Piece of(Listpack listNode) {
        return new Piece(Bytes.EMPTY, listNode.serialize(), 0);
    }

    static Piece of(StreamNode node) {
        ByteBuffer id = ByteBuffer.allocate(2 * Long.BYTES)
                .putLong(node.baseId().time())
                .putLong(node.baseId().sequence());
        return new Piece(Bytes.wrap(id.array()), node.items().serialize(), 0);
    }

    static Piece scored(Bytes member, double score) {
        return new Piece(member, Bytes.EMPTY, Double.doubleToRawLongBits(score));
    }

    Piece withNumber(long other) {
        return new Piece(name, content, other);
    }

    double score() {
        return Double.longBitsToDouble(number);
    }

    /** Adds this to a collection of the type that it came from. */
    void addTo(Value collection) {
        if (collection instanceof ListValue list) {
            list.append(asListNode());
        } else if (collection instanceof StreamValue stream) {
            stream.append(asStreamNode());
        } else if (collection instanceof SortedSetValue set) {
            set.put(name, score());
        } else if (collection instanceof HashValue hash) {
            hash.put(name, content);
            hash.setDeadline(name, number);
        } else if (collection instanceof SetValue set) {
            set.add(name);
            set.setDeadline(name, number);
        }
    }

    Listpack asListNode() {
        return Listpack.adopt(content.toSharedArray());
    }

    StreamNode asStreamNode() {
        ByteBuffer id = name.asBuffer();
        return StreamNode.adopt(new StreamId(id.getLong(), id.getLong()), asListNode());
    }
}
