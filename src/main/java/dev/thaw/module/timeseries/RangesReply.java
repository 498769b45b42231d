package dev.thaw.module.timeseries;

import dev.thaw.bytes.Bytes;
import dev.thaw.resp.Protocol;
import dev.thaw.resp.ReplyWriter;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Collectors;

/** Writes the reply of TS.MRANGE. Every range is worked out first, since that can fail. */
record RangesReply(ReplyWriter reply, SeriesKeys keys, RangeQuery query, LabelChoice labels, boolean reverse) {
    void writeEach(SortedMap<Bytes, Series> found) {
        Iterator<Rows> ranges = found.entrySet().stream()
                .map(entry -> query.run(keys, entry.getKey(), entry.getValue(), reverse))
                .toList()
                .iterator();
        Replies.table(reply, found.size());
        found.forEach((key, series) -> {
            Replies.entry(reply, key, isResp3() ? 3 : 2);
            labels.write(reply, series.options.labels());
            if (isResp3()) {
                writeFact(
                        "aggregators",
                        query.aggregators().stream()
                                .map(aggregator -> Bytes.of(aggregator.title()))
                                .toList());
            }
            ranges.next().writeTo(reply);
        });
    }

    void writeGroups(SortedMap<Bytes, Series> found, Grouping grouping) {
        SortedMap<Bytes, SortedMap<Bytes, Series>> groups = grouping.groupsOf(found);
        Iterator<Rows> ranges = groups.values().stream()
                .map(members -> grouping.reduce(keys, members, query, reverse))
                .toList()
                .iterator();
        Bytes reducer = Bytes.of(grouping.reducer().title());
        Replies.table(reply, groups.size());
        groups.forEach((value, members) -> {
            Replies.entry(reply, grouping.label().concat(Bytes.of("=")).concat(value), isResp3() ? 4 : 2);
            Label shared = new Label(grouping.label(), value);
            labels.write(
                    reply,
                    isResp3() && labels.all() ? List.of(shared) : labelsOfGroup(shared, reducer, members.keySet()));
            if (isResp3()) {
                writeFact("reducers", List.of(reducer));
                writeFact("sources", members.keySet());
            }
            ranges.next().writeTo(reply);
        });
    }

    private static List<Label> labelsOfGroup(Label shared, Bytes reducer, Set<Bytes> sources) {
        Bytes joined = Bytes.ofLatin1(sources.stream().map(Bytes::latin1).collect(Collectors.joining(",")));
        return List.of(shared, new Label(Bytes.of("__reducer__"), reducer), new Label(Bytes.of("__source__"), joined));
    }

    private void writeFact(String name, Collection<Bytes> values) {
        reply.map(1).bulk(name).bulks(values);
    }

    private boolean isResp3() {
        return reply.protocol() == Protocol.RESP3;
    }
}
