package dev.thaw.module.timeseries;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.resp.ReplyWriter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The commands that read one series. */
final class ReadCommands {
    static final Family FAMILY = Family.of(
            Group.TIMESERIES,
            command("TS.GET", "key [LATEST]")
                    .arity(-2)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Gives the last sample of a time series.")
                    .handler(ReadCommands::get),
            command("TS.RANGE", "key " + RangeQuery.SYNTAX)
                    .arity(-4)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Gives the samples or buckets from one time through another.")
                    .handler(call -> range(call, false)),
            command("TS.REVRANGE", "key " + RangeQuery.SYNTAX)
                    .arity(-4)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Gives the samples or buckets from one time through another, latest first.")
                    .handler(call -> range(call, true)),
            command("TS.INFO", "key [DEBUG]")
                    .arity(-2)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Describes a time series.")
                    .handler(ReadCommands::info));

    private ReadCommands() {}

    static Optional<Sample> lastSample(SeriesKeys keys, Bytes key, Series series, boolean latest) {
        return latest ? keys.latest(key, series).or(series.samples::last) : series.samples.last();
    }

    private static void get(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = keyBeforeOneOption(args);
        SeriesKeys keys = new SeriesKeys(db);
        Series series = keys.read(key);
        boolean latest = args.accept("LATEST");
        Errors.check(!args.hasNext(), "wrong 3rd argument");
        Replies.sample(reply, lastSample(keys, key, series, latest));
    }

    private static void range(Call call, boolean reverse) {
        Bytes key = call.args().next();
        SeriesKeys keys = new SeriesKeys(call.db());
        Series series = keys.read(key);
        RangeQuery.parse(call.args().rest()).run(keys, key, series, reverse).writeTo(call.reply());
    }

    private static void info(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = keyBeforeOneOption(args);
        boolean debug = args.accept("DEBUG");
        SeriesKeys keys = new SeriesKeys(db);
        Series series = keys.read(key);
        SeriesOptions options = series.options;
        Samples samples = series.retained();
        List<Chunks.Span> chunks = Chunks.of(series);
        List<Rule> rules = keys.rulesOf(key, series);
        Optional<Bytes> source = keys.ruleInto(key, series).map(rule -> series.source);

        reply.map(debug ? 16 : 14);
        reply.status("totalSamples").integer(samples.size());
        reply.status("memoryUsage").integer(series.memoryUsage());
        reply.status("firstTimestamp").integer(samples.isEmpty() ? 0 : samples.time(0));
        reply.status("lastTimestamp").integer(samples.lastTime());
        reply.status("retentionTime").integer(options.retention());
        reply.status("chunkCount").integer(chunks.size());
        reply.status("chunkSize").integer(options.chunkSize());
        reply.status("chunkType").status(options.chunkType());
        reply.status("duplicatePolicy");
        if (options.duplicates() == DuplicatePolicy.UNSET) {
            reply.nil();
        } else {
            reply.status(options.duplicates().title());
        }
        Replies.labels(reply.status("labels"), options.labels());
        reply.status("sourceKey").bulkOrNil(source);
        writeRules(reply.status("rules"), rules);
        reply.status("ignoreMaxTimeDiff").integer(options.ignore().time());
        reply.status("ignoreMaxValDiff").decimal(options.ignore().value());
        if (debug) {
            reply.status("keySelfName").bulk(key);
            reply.status("Chunks").array(chunks.size());
            chunks.forEach(chunk -> writeChunk(reply, series, chunk));
        }
    }

    private static void writeRules(ReplyWriter reply, List<Rule> rules) {
        Replies.table(reply, rules.size());
        for (Rule rule : rules) {
            Replies.entry(reply, rule.destination(), 3);
            reply.integer(rule.buckets().duration());
            reply.status(rule.aggregator().title().toUpperCase(Locale.ROOT))
                    .integer(rule.buckets().alignment());
        }
    }

    private static void writeChunk(ReplyWriter reply, Series series, Chunks.Span chunk) {
        int size = Chunks.sizeFor(series.options);
        boolean isEmpty = chunk.count() == 0;
        reply.map(5);
        reply.status("startTimestamp").integer(isEmpty ? -1 : series.samples.time(chunk.first()));
        reply.status("endTimestamp").integer(isEmpty ? -1 : series.samples.time(chunk.first() + chunk.count() - 1));
        reply.status("samples").integer(chunk.count());
        reply.status("size").integer(size);
        reply.status("bytesPerSample").decimal(isEmpty ? 0 : (double) ((float) size / (float) chunk.count()));
    }

    private static Bytes keyBeforeOneOption(Arguments args) {
        if (args.remaining() > 2) {
            throw args.wrongNumber();
        }
        return args.next();
    }
}
