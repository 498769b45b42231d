package dev.thaw.module.array;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandException;
import dev.thaw.keyspace.Database;
import dev.thaw.resp.ReplyWriter;
import java.util.LongSummaryStatistics;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.stream.LongStream;

/** ARINFO. Thaw has no slices, so the figures of layout are those that Redis's defaults would give to these indexes. */
final class ArrayInfo {
    private static final int SLICE_BITS = 12;
    private static final int SLICE_SIZE = 1 << SLICE_BITS;
    private static final int BLOCK_BITS = SLICE_BITS + 11;
    private static final int MAX_SPARSE_ITEMS = 10;
    private static final int MIN_CAPACITY = 4;

    private ArrayInfo() {}

    static void run(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        boolean isFull = args.accept("FULL");
        args.expectEnd();
        SparseArray array = ArrayType.INSTANCE.read(db, key).orElseThrow(CommandException::noSuchKey);
        long highest = array.length() - 1;
        long blocks = (highest >>> BLOCK_BITS) == 0
                ? 0
                : firstOfEach(array, BLOCK_BITS).count();
        reply.map(isFull ? 12 : 7).bulk("count").integer(array.count());
        Indexes.reply(reply.bulk("len"), array.length());
        Indexes.reply(reply.bulk("next-insert-index"), array.cursor() == Indexes.END ? 0 : array.cursor());
        reply.bulk("slices").integer(firstOfEach(array, SLICE_BITS).count());
        reply.bulk("directory-size")
                .integer(capacityFor(blocks == 0 ? (highest >>> SLICE_BITS) + 1 : Math.max(MIN_CAPACITY, blocks)));
        reply.bulk("super-dir-entries").integer(blocks);
        reply.bulk("slice-size").integer(SLICE_SIZE);
        if (isFull) {
            describeSlices(array, reply);
        }
    }

    private static void describeSlices(SparseArray array, ReplyWriter reply) {
        LongSummaryStatistics sparse = new LongSummaryStatistics();
        LongSummaryStatistics dense = new LongSummaryStatistics();
        LongSummaryStatistics denseItems = new LongSummaryStatistics();
        firstOfEach(array, SLICE_BITS).forEach(first -> {
            NavigableMap<Long, Bytes> slice = array.in(new Indexes.Range(first, first | (SLICE_SIZE - 1)));
            int count = slice.size();
            if (count <= MAX_SPARSE_ITEMS) {
                sparse.accept(Math.min(MAX_SPARSE_ITEMS, capacityFor(Math.max(MIN_CAPACITY, count))));
            } else {
                dense.accept(capacityFor(slice.lastKey() - first + 1));
                denseItems.accept(count);
            }
        });
        reply.bulk("dense-slices").integer(dense.getCount());
        reply.bulk("sparse-slices").integer(sparse.getCount());
        reply.bulk("avg-dense-size").decimal(dense.getAverage());
        reply.bulk("avg-dense-fill").decimal((double) denseItems.getSum() / (double) Math.max(1, dense.getSum()));
        reply.bulk("avg-sparse-size").decimal(sparse.getAverage());
    }

    /** The first index in use of each aligned run of 2^bits indexes that has one. */
    private static LongStream firstOfEach(SparseArray array, int bits) {
        NavigableMap<Long, Bytes> items = array.all();
        return LongStream.iterate(
                items.firstKey(),
                index -> index != Indexes.END,
                index -> Objects.requireNonNullElse(items.higherKey(index | ((1L << bits) - 1)), Indexes.END));
    }

    private static long capacityFor(long count) {
        return Long.highestOneBit(2 * count - 1);
    }
}
