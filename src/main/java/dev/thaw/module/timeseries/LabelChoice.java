package dev.thaw.module.timeseries;

import dev.thaw.bytes.Bytes;
import dev.thaw.resp.ReplyWriter;
import java.util.List;
import java.util.Optional;

/** Which labels a reply shows of each series: all, those selected, or none. */
record LabelChoice(boolean all, List<Bytes> selected) {
    static final String SYNTAX = "[WITHLABELS | SELECTED_LABELS label [label ...]]";
    private static final int MAX_SELECTED = 50;
    private static final List<String> ENDS_OF_SELECTION =
            List.of("AGGREGATION", "LIMIT", "GROUPBY", "REDUCE", "FILTER", "FILTER_BY_VALUE", "FILTER_BY_TS", "COUNT");

    static LabelChoice parse(Keywords request) {
        boolean all = request.has("WITHLABELS");
        Errors.check(!all || !request.has("SELECTED_LABELS"), "cannot accept WITHLABELS and SELECT_LABELS together");
        return new LabelChoice(
                all,
                request.after("SELECTED_LABELS").map(LabelChoice::selectionOf).orElse(List.of()));
    }

    void write(ReplyWriter reply, List<Label> labels) {
        if (all) {
            Replies.labels(reply, labels);
            return;
        }
        Replies.table(reply, selected.size());
        for (Bytes name : selected) {
            Bytes folded = name.toLowerCase();
            Optional<Label> found = labels.stream()
                    .filter(label -> label.name().toLowerCase().equals(folded))
                    .findFirst();
            Replies.label(reply, found.map(Label::name).orElse(name), found.map(Label::value));
        }
    }

    private static List<Bytes> selectionOf(List<Bytes> words) {
        List<Bytes> names = words.stream()
                .takeWhile(word -> ENDS_OF_SELECTION.stream().noneMatch(word::is))
                .toList();
        Errors.check(names.size() <= MAX_SELECTED, "reached max size for SELECT_LABELS");
        Errors.check(!names.isEmpty(), "SELECT_LABELS should have at least 1 parameter");
        return names;
    }
}
