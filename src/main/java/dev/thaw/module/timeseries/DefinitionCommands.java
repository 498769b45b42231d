package dev.thaw.module.timeseries;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.READ_UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import java.util.List;

/** The commands that make a series, and set its options and rules. */
final class DefinitionCommands {
    private static final String ALTERABLE =
            "[RETENTION milliseconds] [CHUNK_SIZE bytes] [DUPLICATE_POLICY policy] [IGNORE time value] [LABELS [label value ...]]";
    static final String OPTIONS = "[ENCODING <COMPRESSED | UNCOMPRESSED>] " + ALTERABLE;

    static final Family FAMILY = Family.of(
            Group.TIMESERIES,
            command("TS.CREATE", "key " + OPTIONS)
                    .arity(-2)
                    .flags(WRITE, DENYOOM)
                    .keys(READ_UPDATE.at(1))
                    .summary("Makes an empty time series.")
                    .handler(DefinitionCommands::create),
            command("TS.ALTER", "key " + ALTERABLE)
                    .arity(-2)
                    .flags(WRITE, DENYOOM)
                    .keys(READ_UPDATE.at(1))
                    .summary("Changes the options or labels of a time series.")
                    .handler(DefinitionCommands::alter),
            command("TS.CREATERULE", "source destination AGGREGATION aggregator duration [alignment]")
                    .arity(-6)
                    .flags(WRITE, FAST)
                    .keys(READ_UPDATE.range(1, 2, 1))
                    .summary("Has one time series take a value for each bucket of another.")
                    .handler(DefinitionCommands::createRule),
            command("TS.DELETERULE", "source destination")
                    .arity(3)
                    .flags(WRITE)
                    .keys(READ_UPDATE.range(1, 2, 1))
                    .summary("Removes a compaction rule, and keeps both series.")
                    .handler(DefinitionCommands::deleteRule));

    private DefinitionCommands() {}

    private static void create(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        SeriesOptions options = SeriesOptions.DEFAULT.with(new Keywords(args.rest()));
        Errors.checkData(!db.contains(key), "key already exists");
        TimeSeriesType.INSTANCE.create(
                db, key, new Series(key.copy(), options, new Samples()), KeyEvent.module("ts.create"));
        reply.ok();
    }

    private static void alter(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        Edit<Series> edit = new SeriesKeys(db).edit(key);
        edit.value().options = edit.value().options.alteredBy(new Keywords(args.rest()));
        SeriesEdit.commit(key, edit, KeyEvent.module("ts.alter"));
        reply.ok();
    }

    private static void createRule(Database db, Arguments args, ReplyWriter reply) {
        Bytes sourceKey = args.next().copy();
        Bytes targetKey = args.next().copy();
        if (!args.accept("AGGREGATION") || args.remaining() > 3) {
            throw args.wrongNumber();
        }
        List<Bytes> words = args.rest();
        List<Aggregator> aggregators = Aggregation.aggregatorsOf(words);
        Buckets buckets = new Buckets(
                Aggregation.durationOf(words),
                words.size() > 2 ? Keywords.natural(words, 2, "Couldn't parse alignTimestamp") : 0);
        Errors.check(aggregators.size() == 1, "CREATERULE requires exactly one aggregation type");
        Errors.check(!sourceKey.equals(targetKey), "the source key and destination key should be different");

        SeriesKeys keys = new SeriesKeys(db);
        Edit<Series> source = keys.edit(sourceKey);
        Errors.checkData(
                keys.ruleInto(sourceKey, source.value()).isEmpty(), "the source key already has a source rule");
        Edit<Series> target = keys.edit(targetKey);
        Errors.checkData(
                keys.rulesOf(targetKey, target.value()).isEmpty(), "the destination key already has a dst rule");
        Errors.checkData(
                keys.ruleInto(targetKey, target.value()).isEmpty(), "the destination key already has a src rule");
        List<Rule> rules = keys.rulesOf(sourceKey, source.value());

        source.value().source = null;
        source.value().rules.clear();
        source.value().rules.addAll(rules);
        source.value().rules.add(new Rule(targetKey, aggregators.get(0), buckets));
        target.value().source = sourceKey;
        target.value().rules.clear();
        SeriesEdit.commit(sourceKey, source, KeyEvent.module("ts.createrule:src"));
        SeriesEdit.commit(targetKey, target, KeyEvent.module("ts.createrule:dest"));
        reply.ok();
    }

    private static void deleteRule(Database db, Arguments args, ReplyWriter reply) {
        Bytes sourceKey = args.next();
        Bytes targetKey = args.next();
        SeriesKeys keys = new SeriesKeys(db);
        Edit<Series> source = keys.edit(sourceKey);
        Errors.checkData(
                source.value()
                        .ruleFor(targetKey)
                        .filter(rule -> keys.holds(sourceKey, rule))
                        .isPresent(),
                "compaction rule does not exist");
        Edit<Series> target = keys.edit(targetKey);

        source.value().rules.removeIf(rule -> rule.destination().equals(targetKey));
        target.value().source = null;
        SeriesEdit.commit(sourceKey, source, KeyEvent.module("ts.deleterule:src"));
        SeriesEdit.commit(targetKey, target, KeyEvent.module("ts.deleterule:dest"));
        reply.ok();
    }
}
