package dev.thaw.rdb.writer;

import dev.thaw.bytes.Figures;
import dev.thaw.rdb.dialect.ThawFields;
import dev.thaw.value.Deadline;
import dev.thaw.value.SetValue;
import dev.thaw.value.StreamValue;
import dev.thaw.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Counts, as a snapshot is written, the keys that another server would not load as they are. */
final class Caveats {
    private final Target target;
    private final Map<String, Long> missed = new TreeMap<>();
    private long boundaryStreams;
    private long streamsWithoutProducers;

    Caveats(Target target) {
        this.target = target;
    }

    /** Takes a key that is written in aux fields, wholly or in part. */
    void hidden(String what) {
        missed.merge(what, 1L, Long::sum);
    }

    void note(Value value) {
        if (target.family() == Target.Family.THAW
                && value instanceof SetValue set
                && set.earliestDeadline() != Deadline.NONE) {
            hidden(ThawFields.HIDDEN_MEMBER_EXPIRY);
        }
        if (value instanceof StreamValue stream) {
            boundaryStreams += target.backLength().isEmpty() && StreamLayout.hasBoundaryEntry(stream) ? 1 : 0;
            // Thaw's own format holds all of a stream, and a conversion for another server reports its own losses.
            if (target.family() == Target.Family.THAW && !target.equals(Target.THAW)) {
                noteLossesOf(new StreamLayout(stream, target));
            }
        }
    }

    List<String> sentences() {
        List<String> sentences = new ArrayList<>();
        if (!missed.isEmpty()) {
            sentences.add(
                    "Only Thaw will see all of this snapshot; other servers would miss " + Figures.tally(missed) + ".");
        }
        if (streamsWithoutProducers > 0) {
            sentences.add(
                    "This snapshot's format has no place for idempotent producers and their settings, which are left out ("
                            + Figures.count(streamsWithoutProducers, "stream") + ").");
        }
        if (boundaryStreams > 0) {
            sentences.add(
                    "This snapshot would crash Redis 8.8 and Valkey 9.1, which read a value of a certain size differently ("
                            + Figures.count(boundaryStreams, "stream")
                            + "); convert it --for redis-8.8 or valkey-9.1 for them.");
        }
        return sentences;
    }

    private void noteLossesOf(StreamLayout layout) {
        streamsWithoutProducers += layout.losesProducers() ? 1 : 0;
        if (layout.hidesReleasedEntries()) {
            hidden(ThawFields.HIDDEN_RELEASED_ENTRIES);
        }
    }
}
