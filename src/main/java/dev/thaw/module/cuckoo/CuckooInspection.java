package dev.thaw.module.cuckoo;

import static dev.thaw.command.Flag.FAST;
import static dev.thaw.module.sketch.SketchCommands.existing;
import static dev.thaw.module.sketch.SketchCommands.expect;
import static dev.thaw.module.sketch.SketchCommands.ignoringOtherTypes;
import static dev.thaw.module.sketch.SketchCommands.integer;
import static dev.thaw.module.sketch.SketchCommands.read;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Call;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.module.sketch.Chunks;
import dev.thaw.resp.ReplyWriter;
import java.util.Locale;
import java.util.Optional;

/** The commands that read cuckoo filters. */
final class CuckooInspection {
    static final Family FAMILY = Family.of(
            Group.CF,
            read("CF.EXISTS", "key item", 3, call -> test(call, false))
                    .flags(FAST)
                    .summary("Tells whether an item may be there."),
            read("CF.MEXISTS", "key item [item ...]", -3, call -> test(call, true))
                    .flags(FAST)
                    .summary("Tells of each item whether it may be there."),
            read("CF.COUNT", "key item", 3, CuckooInspection::count)
                    .flags(FAST)
                    .summary("Estimates the copies of an item."),
            read("CF.INFO", "key", 2, CuckooInspection::info).flags(FAST).summary("Gives a filter's figures."),
            read("CF.DEBUG", "key", 2, CuckooInspection::debug)
                    .flags(FAST)
                    .summary("Gives a filter's figures in one line."),
            read("CF.SCANDUMP", "key iterator", 3, CuckooInspection::scanDump)
                    .flags(FAST)
                    .summary("Gives the next piece of a filter, for CF.LOADCHUNK."));

    // The sizes of RedisBloom's structures, so that Size is the figure that it gives.
    private static final int FILTER_SIZE = 40;
    private static final int LAYER_SIZE = 16;

    private CuckooInspection() {}

    private static void test(Call call, boolean several) {
        Optional<CuckooFilter> filter = ignoringOtherTypes(() -> nextFilter(call));
        if (several) {
            call.reply().array(call.args().remaining());
        }
        call.args()
                .rest()
                .forEach(item ->
                        call.reply().truth(filter.isPresent() && filter.get().count(item) > 0));
    }

    private static void count(Call call) {
        Optional<CuckooFilter> filter = ignoringOtherTypes(() -> nextFilter(call));
        call.reply().integer(filter.isPresent() ? filter.get().count(call.args().next()) : 0);
    }

    private static void info(Call call) {
        CuckooFilter filter = existing(nextFilter(call), CuckooCommands.NOT_FOUND);
        ReplyWriter reply = call.reply().map(8);
        reply.status("Size")
                .integer(FILTER_SIZE + (long) LAYER_SIZE * filter.tables().size() + filter.bytes());
        reply.status("Number of buckets").integer(filter.settings.buckets());
        reply.status("Number of filters").integer(filter.tables().size());
        reply.status("Number of items inserted").integer(filter.items());
        reply.status("Number of items deleted").integer(filter.deletions());
        reply.status("Bucket size").integer(filter.settings.bucketSize());
        reply.status("Expansion rate").integer(filter.settings.expansion());
        reply.status("Max iterations").integer(filter.settings.maxIterations());
    }

    private static void debug(Call call) {
        CuckooFilter filter = existing(nextFilter(call), CuckooCommands.NOT_FOUND);
        Settings settings = filter.settings;
        call.reply()
                .bulk(String.format(
                        Locale.ROOT,
                        "bktsize:%d buckets:%d items:%d deletes:%d filters:%d max_iterations:%d expansion:%d",
                        settings.bucketSize(),
                        settings.buckets(),
                        filter.items(),
                        filter.deletions(),
                        filter.tables().size(),
                        settings.maxIterations(),
                        settings.expansion()));
    }

    private static void scanDump(Call call) {
        Bytes key = call.args().next();
        long position = integer(call.args().next(), CuckooCommands.INVALID_POSITION);
        expect(position >= 0, CuckooCommands.INVALID_POSITION);
        CuckooFilter filter = existing(CuckooType.INSTANCE.read(call.db(), key), CuckooCommands.NOT_FOUND);
        Bytes chunk = position == 0
                ? DumpHeader.of(filter)
                : filter.chunks().copyFrom(position, call.db().memory());
        if (filter.items() == 0 || chunk.isEmpty()) {
            call.reply().array(2).integer(0).nil();
        } else {
            call.reply()
                    .array(2)
                    .integer(position == 0 ? Chunks.HEADER : position + chunk.length())
                    .bulk(chunk);
        }
    }

    private static Optional<CuckooFilter> nextFilter(Call call) {
        return CuckooType.INSTANCE.read(call.db(), call.args().next());
    }
}
