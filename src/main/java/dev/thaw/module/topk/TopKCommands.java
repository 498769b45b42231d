package dev.thaw.module.topk;

import static dev.thaw.command.Flag.FAST;
import static dev.thaw.module.sketch.SketchCommands.existing;
import static dev.thaw.module.sketch.SketchCommands.expect;
import static dev.thaw.module.sketch.SketchCommands.expectCount;
import static dev.thaw.module.sketch.SketchCommands.read;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.module.RefusedWrite;
import dev.thaw.resp.ReplyWriter;
import java.util.List;

/** The commands of top-k sketches. */
final class TopKCommands {
    private static final String KIND = "top-k sketches";

    static final Family FAMILY = Family.of(
            Group.TOPK,
            read("TOPK.QUERY", "key item [item ...]", -3, TopKCommands::query)
                    .summary("Tells of each item whether it is among the top k."),
            read("TOPK.COUNT", "key item [item ...]", -3, TopKCommands::count)
                    .summary("Estimates the counts of items."),
            read("TOPK.LIST", "key [WITHCOUNT]", -2, TopKCommands::list)
                    .summary("Lists the top k items, the most frequent first."),
            read("TOPK.INFO", "key", 2, TopKCommands::info)
                    .flags(FAST)
                    .summary("Gives a sketch's k, width, depth and decay."),
            RefusedWrite.of("TOPK.RESERVE", "key k [width depth decay]", -3, KIND),
            RefusedWrite.of("TOPK.ADD", "key item [item ...]", -3, KIND),
            RefusedWrite.of("TOPK.INCRBY", "key item increment [item increment ...]", -4, KIND));

    private TopKCommands() {}

    private static void query(Call call) {
        TopK sketch = sketchAt(call, call.args().next());
        call.reply().array(call.args().remaining());
        call.args().rest().forEach(item -> call.reply().truth(sketch.contains(item)));
    }

    private static void count(Call call) {
        TopK sketch = sketchAt(call, call.args().next());
        call.reply().array(call.args().remaining());
        call.args().rest().forEach(item -> call.reply().integer(sketch.estimate(item)));
    }

    private static void list(Call call) {
        Arguments args = call.args();
        expectCount(args, args.remaining() <= 2);
        Bytes key = args.next();
        boolean withCounts = args.hasNext();
        expect(
                !withCounts || Bytes.of("withcount").startsWith(args.next().toLowerCase()),
                "WITHCOUNT keyword expected");
        List<TopK.Entry> ranking = sketchAt(call, key).ranking();
        ReplyWriter reply = call.reply().array((withCounts ? 2L : 1L) * ranking.size());
        for (TopK.Entry entry : ranking) {
            reply.bulk(entry.name());
            if (withCounts) {
                reply.integer(entry.count());
            }
        }
    }

    private static void info(Call call) {
        TopK sketch = sketchAt(call, call.args().next());
        ReplyWriter reply = call.reply().map(4);
        reply.status("k").integer(sketch.heap.size());
        reply.status("width").integer(sketch.width);
        reply.status("depth").integer(sketch.depth);
        reply.status("decay").decimal(sketch.decay);
    }

    private static TopK sketchAt(Call call, Bytes key) {
        return existing(TopKType.INSTANCE.read(call.db(), key), "TopK: key does not exist");
    }
}
