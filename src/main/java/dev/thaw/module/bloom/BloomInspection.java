package dev.thaw.module.bloom;

import static dev.thaw.command.CommandException.exactly;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.module.sketch.SketchCommands.existing;
import static dev.thaw.module.sketch.SketchCommands.expectCount;
import static dev.thaw.module.sketch.SketchCommands.ignoringOtherTypes;
import static dev.thaw.module.sketch.SketchCommands.integer;
import static dev.thaw.module.sketch.SketchCommands.read;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Call;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.module.sketch.Chunks;
import dev.thaw.resp.Protocol;
import dev.thaw.resp.ReplyWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Optional;

/** The commands that read Bloom filters. */
final class BloomInspection {
    static final Family FAMILY = Family.of(
            Group.BF,
            read("BF.EXISTS", "key item", 3, call -> test(call, false))
                    .flags(FAST)
                    .summary("Tells whether an item may have been added."),
            read("BF.MEXISTS", "key item [item ...]", -3, call -> test(call, true))
                    .flags(FAST)
                    .summary("Tells of each item whether it may have been added."),
            read("BF.CARD", "key", 2, BloomInspection::count)
                    .flags(FAST)
                    .summary("Counts the items that were added as new."),
            read("BF.INFO", "key [CAPACITY | SIZE | FILTERS | ITEMS | EXPANSION]", -2, BloomInspection::info)
                    .flags(FAST)
                    .summary("Gives a filter's figures, or one of them."),
            read("BF.DEBUG", "key", 2, BloomInspection::debug).flags(FAST).summary("Describes each layer of a filter."),
            read("BF.SCANDUMP", "key iterator", 3, BloomInspection::scanDump)
                    .flags(FAST)
                    .summary("Gives the next piece of a filter, for BF.LOADCHUNK."));

    // The sizes of RedisBloom's structures, so that Size is the figure that it gives.
    private static final int FILTER_SIZE = 32;
    private static final int LAYER_SIZE = 64;

    private enum Figure {
        CAPACITY("Capacity"),
        SIZE("Size"),
        FILTERS("Number of filters"),
        ITEMS("Number of items inserted"),
        EXPANSION("Expansion rate");

        private final String label;

        Figure(String label) {
            this.label = label;
        }

        ReplyWriter writeValue(BloomFilter filter, ReplyWriter reply) {
            return switch (this) {
                case CAPACITY ->
                    reply.integer(filter.layers().stream()
                            .mapToLong(layer -> layer.shape.capacity())
                            .sum());
                case SIZE ->
                    reply.integer(
                            FILTER_SIZE + (long) LAYER_SIZE * filter.layers().size() + filter.bytes());
                case FILTERS -> reply.integer(filter.layers().size());
                case ITEMS -> reply.integer(filter.items());
                case EXPANSION -> filter.has(BloomFilter.NON_SCALING) ? reply.nil() : reply.integer(filter.expansion());
            };
        }
    }

    private BloomInspection() {}

    private static void test(Call call, boolean several) {
        Optional<BloomFilter> filter = ignoringOtherTypes(() -> nextFilter(call));
        if (several) {
            call.reply().array(call.args().remaining());
        }
        call.args()
                .rest()
                .forEach(item ->
                        call.reply().truth(filter.isPresent() && filter.get().contains(item)));
    }

    private static void count(Call call) {
        call.reply().integer(nextFilter(call).map(BloomFilter::items).orElse(0L));
    }

    private static void info(Call call) {
        expectCount(call.args(), call.args().remaining() <= 2);
        BloomFilter filter = existing(nextFilter(call), BloomCommands.NOT_FOUND);
        ReplyWriter reply = call.reply();
        if (call.args().hasNext()) {
            Figure figure = call.args().accept(Figure.values()).orElseThrow(() -> exactly("Invalid information value"));
            figure.writeValue(
                    filter, reply.protocol() == Protocol.RESP3 ? reply.map(1).status(figure.label) : reply.array(1));
            return;
        }
        reply.map(Figure.values().length);
        for (Figure figure : Figure.values()) {
            figure.writeValue(filter, reply.status(figure.label));
        }
    }

    private static void debug(Call call) {
        BloomFilter filter = existing(nextFilter(call), BloomCommands.NOT_FOUND);
        call.reply().array(1L + filter.layers().size()).bulk("size:" + filter.items());
        for (Layer layer : filter.layers()) {
            Shape shape = layer.shape;
            call.reply()
                    .bulk(String.format(
                            Locale.ROOT,
                            "bytes:%d bits:%d hashes:%d hashwidth:%d capacity:%d size:%d ratio:%s",
                            layer.bits.length,
                            shape.bitCount() == 0 ? shape.bitsInUse() : shape.bitCount(),
                            shape.hashes(),
                            filter.has(BloomFilter.WIDE_HASH) ? Long.SIZE : Integer.SIZE,
                            shape.capacity(),
                            layer.items(),
                            sixDigits(shape.errorRate())));
        }
    }

    /** C's {@code %g} for a fraction: Java's keeps trailing zeros, and rounds halves upward. */
    private static String sixDigits(double fraction) {
        BigDecimal rounded = new BigDecimal(fraction).round(new MathContext(6, RoundingMode.HALF_EVEN));
        return String.format(Locale.ROOT, "%g", rounded).replaceFirst("\\.?0*(e|$)", "$1");
    }

    private static void scanDump(Call call) {
        BloomFilter filter = existing(nextFilter(call), BloomCommands.NOT_FOUND);
        long position = integer(call.args().next(), "Second argument must be numeric");
        if (position == 0) {
            call.reply().array(2).integer(Chunks.HEADER).bulk(DumpHeader.of(filter));
        } else {
            Bytes chunk = filter.chunks().copyFrom(position, call.db().memory());
            call.reply()
                    .array(2)
                    .integer(chunk.isEmpty() ? 0 : position + chunk.length())
                    .bulk(chunk);
        }
    }

    private static Optional<BloomFilter> nextFilter(Call call) {
        return BloomType.INSTANCE.read(call.db(), call.args().next());
    }
}
