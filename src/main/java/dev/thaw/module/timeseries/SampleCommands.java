package dev.thaw.module.timeseries;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.READ_UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.bytes.Integers;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The commands that add and remove samples. */
final class SampleCommands {
    static final Family FAMILY = Family.of(
            Group.TIMESERIES,
            command("TS.ADD", "key <time | *> value [ON_DUPLICATE policy] " + DefinitionCommands.OPTIONS)
                    .arity(-4)
                    .flags(WRITE, DENYOOM)
                    .keys(READ_UPDATE.at(1))
                    .summary("Adds a sample, to a new time series if need be.")
                    .handler(SampleCommands::add),
            command("TS.MADD", "key <time | *> value [key <time | *> value ...]")
                    .arity(-4)
                    .flags(WRITE, DENYOOM)
                    .keys(READ_UPDATE.range(1, -1, 3))
                    .summary("Adds samples to time series that exist.")
                    .handler(SampleCommands::addSeveral),
            command("TS.INCRBY", "key amount [TIMESTAMP <time | *>] " + DefinitionCommands.OPTIONS)
                    .arity(-3)
                    .flags(WRITE, DENYOOM)
                    .keys(READ_UPDATE.at(1))
                    .summary("Adds a sample that is above the last by some amount.")
                    .handler(call -> step(call, 1, KeyEvent.generic("ts.incrby"))),
            command("TS.DECRBY", "key amount [TIMESTAMP <time | *>] " + DefinitionCommands.OPTIONS)
                    .arity(-3)
                    .flags(WRITE, DENYOOM)
                    .keys(READ_UPDATE.at(1))
                    .summary("Adds a sample that is below the last by some amount.")
                    .handler(call -> step(call, -1, KeyEvent.generic("ts.decrby"))),
            command("TS.DEL", "key from to")
                    .arity(4)
                    .flags(WRITE)
                    .keys(READ_UPDATE.at(1))
                    .summary("Removes the samples from one time through another, and counts them.")
                    .handler(SampleCommands::delete));

    private static final KeyEvent ADDED = KeyEvent.module("ts.add");

    /** One sample of a TS.MADD, made ready before any is added. */
    private sealed interface Item {}

    private record Accepted(SeriesEdit edit, Sample sample) implements Item {}

    private record Refused(CommandException error) implements Item {}

    private SampleCommands() {}

    private static void add(Call call) {
        Database db = call.db();
        Bytes key = call.args().next();
        Bytes time = call.args().next();
        Bytes value = call.args().next();
        Keywords request = new Keywords(call.args().rest());
        Sample sample = sampleOf(time, value, db);
        if (!db.contains(key)) {
            create(db, key, request, sample, ADDED);
        } else {
            SeriesEdit edit = open(db, key);
            DuplicatePolicy policy = SeriesOptions.policyAfter("ON_DUPLICATE", request)
                    .orElse(edit.series().options.duplicates());
            reserve(db, edit.growthFor(1));
            if (!edit.add(sample, policy, ADDED)) {
                call.reply().integer(edit.series().samples.lastTime());
                return;
            }
        }
        if (time.is("*")) {
            call.propagateAs("TS.ADD", key, sample.time(), value, request.words());
        }
        call.reply().integer(sample.time());
    }

    private static void addSeveral(Call call) {
        if (call.args().remaining() % 3 != 0) {
            throw call.args().wrongNumber();
        }
        List<Bytes> words = call.args().rest();
        List<Item> items = prepare(call.db(), words);
        List<Bytes> added = new ArrayList<>();
        call.reply().array(items.size());
        for (int i = 0; i < items.size(); i++) {
            if (items.get(i) instanceof Refused refused) {
                call.replyWithError(refused.error());
            } else if (items.get(i) instanceof Accepted item && addAndReply(call, item)) {
                added.addAll(List.of(words.get(3 * i), Bytes.of(item.sample().time()), words.get(3 * i + 2)));
            }
        }
        if (!added.isEmpty()) {
            call.propagateAs("TS.MADD", added);
        }
    }

    private static List<Item> prepare(Database db, List<Bytes> words) {
        List<Item> items = new ArrayList<>();
        Map<Bytes, SeriesEdit> edits = new HashMap<>();
        Map<SeriesEdit, Integer> counts = new HashMap<>();
        for (int i = 0; i < words.size(); i += 3) {
            try {
                Sample sample = sampleOf(words.get(i + 1), words.get(i + 2), db);
                SeriesEdit edit = edits.computeIfAbsent(words.get(i), key -> open(db, key));
                counts.merge(edit, 1, Integer::sum);
                items.add(new Accepted(edit, sample));
            } catch (CommandException error) {
                items.add(new Refused(error));
            }
        }
        reserve(
                db,
                counts.entrySet().stream()
                        .mapToLong(count -> count.getKey().growthFor(count.getValue()))
                        .sum());
        return items;
    }

    private static boolean addAndReply(Call call, Accepted item) {
        Series series = item.edit().series();
        try {
            boolean isAdded = item.edit().add(item.sample(), series.options.duplicates(), ADDED);
            call.reply().integer(isAdded ? item.sample().time() : series.samples.lastTime());
            return isAdded;
        } catch (CommandException error) {
            call.replyWithError(error);
            return false;
        }
    }

    private static void step(Call call, int sign, KeyEvent event) {
        Database db = call.db();
        Bytes key = call.args().next();
        List<Bytes> amount = call.args().next(1);
        double change = sign * Keywords.decimal(amount, 0, "invalid increase/decrease value");
        Keywords request = new Keywords(call.args().rest());
        Optional<Long> stated = request.after("TIMESTAMP")
                .filter(words -> words.isEmpty() || !words.get(0).is("*"))
                .map(words -> Keywords.natural(words, 0, "invalid timestamp"));
        long time = stated.orElse(db.now());
        if (!db.contains(key)) {
            create(db, key, request, new Sample(time, 0.0 + change), event);
        } else {
            SeriesEdit edit = new SeriesEdit(db, key);
            Sample last = edit.series().samples.last().orElse(new Sample(0, 0));
            if (time < last.time()) {
                throw CommandException.exactly(
                                "TSDB: timestamp must be equal to or higher than the maximum existing timestamp")
                        .causedByData();
            }
            Errors.checkData(!Double.isNaN(last.value()), "cannot increment/decrement NaN value");
            reserve(db, edit.growthFor(1));
            if (!edit.add(new Sample(time, last.value() + change), DuplicatePolicy.LAST, event)) {
                call.reply().integer(last.time());
                return;
            }
        }
        if (stated.isEmpty()) { // The first TIMESTAMP is the one that counts, and here it cannot pass for a label.
            call.propagateAs(call.command().title(), key, amount, "TIMESTAMP", time, request.words());
        }
        call.reply().integer(time);
    }

    private static void delete(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        RangeQuery range = RangeQuery.parse(args.rest());
        SeriesEdit edit = new SeriesEdit(db, key);
        db.memory().reserve(edit.growthFor(2)); // A destination may gain the bucket at each end of the range.
        reply.integer(edit.remove(range.from(), range.to(), KeyEvent.module("ts.del")));
    }

    private static void create(Database db, Bytes key, Keywords request, Sample first, KeyEvent event) {
        Series series = new Series(key.copy(), SeriesOptions.DEFAULT.with(request), new Samples());
        series.put(first);
        TimeSeriesType.INSTANCE.create(db, key, series, event);
    }

    private static SeriesEdit open(Database db, Bytes key) {
        Errors.checkData(new SeriesKeys(db).holdsSeries(key), "the key is not a TSDB key");
        return new SeriesEdit(db, key);
    }

    private static void reserve(Database db, long growth) {
        if (growth > 0) {
            db.memory().reserveWrite(growth, 0);
        }
    }

    private static Sample sampleOf(Bytes time, Bytes value, Database db) {
        double number = Doubles.parse(value);
        Errors.check(
                Double.isFinite(number) || value.is("nan") || value.is("-nan") || value.is("+nan"), "invalid value");
        long millis = time.is("*") ? db.now() : Integers.parse(time).orElseThrow(() -> Errors.of("invalid timestamp"));
        Errors.check(millis >= 0, "invalid timestamp, must be a nonnegative integer");
        return new Sample(millis, number);
    }
}
