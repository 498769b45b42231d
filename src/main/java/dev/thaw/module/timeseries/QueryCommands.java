package dev.thaw.module.timeseries;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.READONLY;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Call;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.resp.ReplyWriter;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;

/** The commands that find series by their labels. */
final class QueryCommands {
    private static final String FILTER = " FILTER condition [condition ...]";
    private static final String RANGES =
            RangeQuery.SYNTAX + " " + LabelChoice.SYNTAX + FILTER + " [GROUPBY label REDUCE reducer]";

    static final Family FAMILY = Family.of(
            Group.TIMESERIES,
            command("TS.QUERYINDEX", "condition [condition ...]")
                    .arity(-2)
                    .flags(READONLY)
                    .summary("Lists the time series whose labels meet some conditions.")
                    .handler(QueryCommands::list),
            command("TS.MGET", "[LATEST] " + LabelChoice.SYNTAX + FILTER)
                    .arity(-3)
                    .flags(READONLY)
                    .summary("Gives the last sample of each time series that a filter finds.")
                    .handler(QueryCommands::lastSamples),
            command("TS.MRANGE", RANGES)
                    .arity(-4)
                    .flags(READONLY)
                    .summary("Gives a range of each time series that a filter finds.")
                    .handler(call -> ranges(call, false)),
            command("TS.MREVRANGE", RANGES)
                    .arity(-4)
                    .flags(READONLY)
                    .summary("Gives a range of each time series that a filter finds, latest first.")
                    .handler(call -> ranges(call, true)));

    private QueryCommands() {}

    private static void list(Call call) {
        Set<Bytes> keys = find(call, call.args().rest()).keySet();
        call.reply().set(keys.size());
        keys.forEach(call.reply()::bulk);
    }

    private static void lastSamples(Call call) {
        Keywords request = new Keywords(call.args().rest());
        List<Bytes> conditions = request.after("FILTER").orElseThrow(call.args()::wrongNumber);
        LabelChoice labels = LabelChoice.parse(request);
        boolean latest = request.has("LATEST");
        SortedMap<Bytes, Series> found = find(call, conditions);
        ReplyWriter reply = call.reply();
        Replies.table(reply, found.size());
        found.forEach((key, series) -> {
            Replies.entry(reply, key, 2);
            labels.write(reply, series.options.labels());
            Replies.sample(reply, ReadCommands.lastSample(new SeriesKeys(call.db()), key, series, latest));
        });
    }

    private static void ranges(Call call, boolean reverse) {
        Keywords request = new Keywords(call.args().rest());
        RangeQuery query = RangeQuery.parse(request.words());
        int filter = request.indexOf("FILTER");
        int end = request.has("GROUPBY")
                ? request.indexOf("GROUPBY")
                : request.words().size();
        Errors.check(filter >= 0, "missing FILTER argument");
        LabelChoice labels = LabelChoice.parse(request);
        Errors.check(end > filter, "GROUPBY should always come after filter");
        Errors.check(end > filter + 1, "missing labels for filter argument");
        Optional<Grouping> grouping = request.after("GROUPBY").map(words -> Grouping.parse(words, call.args()));
        Errors.check(
                grouping.isEmpty() || query.aggregators().size() <= 1,
                "GROUPBY is not allowed when multiple aggregators are specified");
        SortedMap<Bytes, Series> found = find(call, request.words().subList(filter + 1, end));
        RangesReply reply = new RangesReply(call.reply(), new SeriesKeys(call.db()), query, labels, reverse);
        grouping.ifPresentOrElse(by -> reply.writeGroups(found, by), () -> reply.writeEach(found));
    }

    private static SortedMap<Bytes, Series> find(Call call, List<Bytes> conditions) {
        LabelFilter filter = LabelFilter.parse(conditions, call.db().memory());
        if (!call.mayReadAnyKey()) {
            throw CommandException.withCode(
                    "NOPERM",
                    "TSDB: current user doesn't have read permission to one or more keys that match the specified filter");
        }
        return new SeriesKeys(call.db()).matching(filter);
    }
}
