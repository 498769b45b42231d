package dev.thaw.module.countmin;

import static dev.thaw.command.CommandException.exactly;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.module.sketch.SketchCommands.decimal;
import static dev.thaw.module.sketch.SketchCommands.existing;
import static dev.thaw.module.sketch.SketchCommands.expect;
import static dev.thaw.module.sketch.SketchCommands.integer;
import static dev.thaw.module.sketch.SketchCommands.read;
import static dev.thaw.module.sketch.SketchCommands.within;
import static dev.thaw.module.sketch.SketchCommands.write;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Call;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.command.KeyUse;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.module.sketch.Growth;
import dev.thaw.resp.ReplyWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The commands of count-min sketches. */
final class CountMinCommands {
    static final Family FAMILY = Family.of(
            Group.CMS,
            write("CMS.INITBYDIM", "key width depth", 4, CountMinCommands::createByDimensions)
                    .flags(DENYOOM, FAST)
                    .summary("Makes a count-min sketch of a given size."),
            write("CMS.INITBYPROB", "key error probability", 4, CountMinCommands::createByTolerance)
                    .flags(DENYOOM, FAST)
                    .summary("Makes a count-min sketch of a given accuracy."),
            write("CMS.INCRBY", "key item increment [item increment ...]", -4, CountMinCommands::increment)
                    .flags(DENYOOM)
                    .summary("Raises the counts of items, and gives their estimates."),
            write(
                            "CMS.MERGE",
                            "destination numkeys source [source ...] [WEIGHTS weight [weight ...]]",
                            -4,
                            CountMinCommands::merge)
                    .flags(DENYOOM)
                    .keys(KeyUse.UPDATE.at(1), KeyUse.READ.countedAt(2))
                    .summary("Sets a sketch to the weighted sum of others."),
            read("CMS.QUERY", "key item [item ...]", -3, CountMinCommands::query)
                    .summary("Estimates the counts of items."),
            read("CMS.INFO", "key", 2, CountMinCommands::info)
                    .flags(FAST)
                    .summary("Gives a sketch's width, depth and total."));

    private static final String NO_KEY = "CMS: key does not exist";

    private CountMinCommands() {}

    private static void createByDimensions(Call call) {
        Bytes key = nextNewKey(call);
        create(
                call,
                key,
                positive(call.args().next(), "CMS: invalid width"),
                positive(call.args().next(), "CMS: invalid depth"));
    }

    private static void createByTolerance(Call call) {
        Bytes key = nextNewKey(call);
        double error = fraction(call.args().next(), "CMS: invalid overestimation value");
        float probability = (float) fraction(call.args().next(), "CMS: invalid prob value");
        // Single precision decides the depth where the probability is near a power of two.
        float halvings = (float) StrictMath.log10(probability) / (float) StrictMath.log10(0.5);
        create(call, key, (long) Math.ceil(2 / error), (long) Math.ceil(halvings));
    }

    private static void create(Call call, Bytes key, long width, long depth) {
        expect(depth >= 1 && width <= Long.MAX_VALUE / depth, "CMS: invalid init arguments");
        expect(depth <= CountMinSketch.MAX_DEPTH, "CMS: the depth may be at most 4096");
        CountMinSketch sketch = CountMinSketch.create(width, depth, Growth.byCommand(call.db()));
        CountMinType.INSTANCE.create(
                call.db(), key, sketch, KeyEvent.module(call.command().name()));
        call.reply().ok();
    }

    private static void increment(Call call) {
        Bytes key = call.args().next();
        call.args().expectPairs();
        Edit<CountMinSketch> edit = existing(CountMinType.INSTANCE.edit(call.db(), key), NO_KEY);
        List<Bytes> pairs = call.args().rest();
        long[] amounts = new long[pairs.size() / 2];
        Arrays.setAll(
                amounts,
                i -> within(
                        integer(pairs.get(2 * i + 1), "CMS: Cannot parse number"),
                        0,
                        Long.MAX_VALUE,
                        "CMS: Number cannot be negative"));
        long[] estimates = new long[amounts.length];
        Arrays.setAll(estimates, i -> edit.value().add(pairs.get(2 * i), amounts[i]));
        edit.commitIf(Arrays.stream(amounts).anyMatch(amount -> amount > 0), KeyEvent.module("cms.incrby"));
        call.reply().array(estimates.length);
        for (long estimate : estimates) {
            if (estimate == CountMinSketch.MAX_COUNT) {
                call.replyWithError(exactly("CMS: INCRBY overflow").causedByData());
            } else {
                call.reply().integer(estimate);
            }
        }
    }

    private static void merge(Call call) {
        Bytes key = call.args().next();
        List<CountMinSketch.Weighted> sources = nextSources(call, sketchAt(call, key));
        Edit<CountMinSketch> edit = existing(CountMinType.INSTANCE.edit(call.db(), key), NO_KEY);
        boolean changed;
        try {
            changed = edit.value().assignSum(sources, call.db().memory());
        } catch (ArithmeticException overflow) {
            throw exactly("CMS: MERGE overflow").causedByData();
        }
        edit.commitIf(changed, KeyEvent.module("cms.merge"));
        call.reply().ok();
    }

    private static List<CountMinSketch.Weighted> nextSources(Call call, CountMinSketch destination) {
        long count = integer(call.args().next(), "CMS: invalid numkeys");
        expect(count > 0, "CMS: Number of keys must be positive");
        List<Bytes> words = call.args().rest();
        long beforeWeights =
                words.stream().takeWhile(word -> !word.is("WEIGHTS")).count();
        boolean weighted = beforeWeights < words.size();
        expect(
                beforeWeights == count && (!weighted || words.size() == 2 * count + 1),
                weighted ? "CMS: wrong number of keys/weights" : "CMS: wrong number of keys");
        List<CountMinSketch.Weighted> sources = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            long weight = weighted ? integer(words.get((int) count + 1 + i), "CMS: invalid weight value") : 1;
            CountMinSketch source = sketchAt(call, words.get(i));
            if (source.width != destination.width || source.depth != destination.depth) {
                throw exactly("CMS: width/depth is not equal").causedByData();
            }
            sources.add(new CountMinSketch.Weighted(source, weight));
        }
        return sources;
    }

    private static void query(Call call) {
        CountMinSketch sketch = sketchAt(call, call.args().next());
        call.reply().array(call.args().remaining());
        call.args().rest().forEach(item -> call.reply().integer(sketch.estimate(item)));
    }

    private static void info(Call call) {
        CountMinSketch sketch = sketchAt(call, call.args().next());
        ReplyWriter reply = call.reply().map(3);
        reply.status("width").integer(sketch.width);
        reply.status("depth").integer(sketch.depth);
        reply.status("count").integer(sketch.total());
    }

    private static CountMinSketch sketchAt(Call call, Bytes key) {
        return existing(CountMinType.INSTANCE.read(call.db(), key), NO_KEY);
    }

    private static Bytes nextNewKey(Call call) {
        Bytes key = call.args().next();
        if (call.db().contains(key)) {
            throw exactly("CMS: key already exists").causedByData();
        }
        return key;
    }

    private static long positive(Bytes word, String error) {
        return within(integer(word, error), 1, Long.MAX_VALUE, error);
    }

    private static double fraction(Bytes word, String error) {
        double number = decimal(word, error);
        expect(number > 0 && number < 1, error);
        return number;
    }
}
