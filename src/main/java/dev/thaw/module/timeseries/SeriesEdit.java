package dev.thaw.module.timeseries;

import dev.thaw.bytes.Bytes;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/**
 * A series that is about to have its samples changed, with the destinations of its rules. All are decoded when it is
 * made, so that no lack of memory can part a change from its compactions.
 */
final class SeriesEdit {
    private static final KeyEvent COMPACTED = KeyEvent.module("ts.add:dest");
    private static final KeyEvent UNANNOUNCED = KeyEvent.module("");

    private record Link(Rule rule, Edit<Series> target) {}

    private final Bytes key;
    private final Edit<Series> edit;
    private final Series series;
    private final List<Link> links = new ArrayList<>();

    SeriesEdit(Database db, Bytes key) {
        SeriesKeys keys = new SeriesKeys(db);
        this.key = key;
        this.edit = keys.edit(key);
        this.series = edit.value();
        for (Rule rule : series.rules) {
            if (keys.holds(key, rule)) {
                links.add(new Link(rule, keys.edit(rule.destination())));
            }
        }
    }

    /** Commits a change to a series, which takes the name of its key if it has been renamed or copied. */
    static void commit(Bytes key, Edit<Series> edit, KeyEvent event) {
        if (!edit.value().name.equals(key)) {
            edit.value().name = key.copy();
        }
        edit.commit(event);
    }

    Series series() {
        return series;
    }

    /** How many bytes may be allocated if the series and each destination take so many more samples. */
    long growthFor(int count) {
        long bytes = series.samples.growthFor(count);
        for (Link link : links) {
            bytes += link.target().value().samples.growthFor(count);
        }
        return bytes;
    }

    /** Adds a sample and commits, or throws before any change. Returns false if IGNORE drops it. */
    boolean add(Sample sample, DuplicatePolicy policy, KeyEvent event) {
        Samples samples = series.samples;
        Errors.checkData(sample.time() >= series.horizon(), "Timestamp is older than retention");
        if (policy == DuplicatePolicy.LAST
                && samples.last()
                        .filter(last -> series.options.ignore().covers(last, sample))
                        .isPresent()) {
            return false;
        }
        boolean appends = samples.isEmpty() || sample.time() > samples.lastTime();
        series.put(appends ? sample : resolve(sample, policy));
        for (Link link : links) {
            Series target = link.target().value();
            if (appends ? link.rule().appended(sample, target) : link.rule().revised(sample.time(), samples, target)) {
                commit(link.rule().destination(), link.target(), appends ? COMPACTED : UNANNOUNCED);
            }
        }
        finish(event);
        return true;
    }

    /** Removes the samples from one time through another and commits, or throws before any change. */
    int remove(long from, long to, KeyEvent event) {
        Errors.checkData(
                links.stream().allMatch(link -> link.rule().buckets().labelOf(from) >= series.horizon()),
                "When a series has compactions, deleting samples or compaction buckets beyond the series retention period is not possible");
        long lastTime = series.samples.lastTime();
        int count = series.samples.remove(from, to);
        if (count > 0) {
            for (Link link : links) {
                link.rule()
                        .removed(
                                from,
                                to,
                                lastTime,
                                series.samples,
                                link.target().value());
                commit(link.rule().destination(), link.target(), UNANNOUNCED);
            }
            finish(event);
        }
        return count;
    }

    private Sample resolve(Sample sample, DuplicatePolicy policy) {
        int index = series.samples.indexOf(sample.time());
        if (index < 0) {
            return sample;
        }
        OptionalDouble value = policy.resolve(series.samples.value(index), sample.value());
        Errors.checkData(
                value.isPresent(),
                "Error at upsert, update is not supported when DUPLICATE_POLICY is set to BLOCK mode, or either current or new value is NaN and DUPLICATE_POLICY is MAX/MIN/SUM");
        return new Sample(sample.time(), value.orElseThrow());
    }

    private void finish(KeyEvent event) {
        if (links.size() < series.rules.size()) { // A rule that has missed a change must not come back to life.
            series.rules.clear();
            links.forEach(link -> series.rules.add(link.rule()));
        }
        commit(key, edit, event);
    }
}
