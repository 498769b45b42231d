package dev.thaw.module.timeseries;

import dev.thaw.bytes.Bytes;
import dev.thaw.value.ModuleValue;
import dev.thaw.value.StoredForm;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A time series. Its rules and its source name other keys, which may have gone since: see {@link SeriesKeys}. */
final class Series extends ModuleValue {
    private static final int OVERHEAD = 256;

    final Samples samples;
    final List<Rule> rules = new ArrayList<>();
    SeriesOptions options;

    @Nullable
    Bytes source;

    /** The key under which it was last written to. Thaw never goes by it, but Redis does once it has loaded it. */
    Bytes name;

    Series(Bytes name, SeriesOptions options, Samples samples) {
        this.name = name;
        this.options = options;
        this.samples = samples;
    }

    /** The earliest time that the retention period covers. */
    long horizon() {
        return options.retention() == 0 ? 0 : Math.max(0, samples.lastTime() - options.retention());
    }

    /** The samples that reads see. Older ones come from snapshots or a shortened period, and go with the next sample. */
    Samples retained() {
        return samples.between(horizon(), Long.MAX_VALUE);
    }

    /** Adds or replaces a sample, and drops those that are then too old. */
    void put(Sample sample) {
        samples.put(sample.time(), sample.value());
        if (samples.time(0) < horizon()) {
            samples.remove(0, horizon() - 1);
        }
    }

    Optional<Rule> ruleFor(Bytes destination) {
        return rules.stream()
                .filter(rule -> rule.destination().equals(destination))
                .findFirst();
    }

    @Override
    public String typeName() {
        return TimeSeriesType.NAME;
    }

    @Override
    protected StoredForm encode() {
        return SeriesCodec.write(this);
    }

    @Override
    protected long memoryUsageOfContent() {
        long bytes = samples.memoryUsage() + OVERHEAD + name.length() + (source == null ? 0 : source.length());
        for (Label label : options.labels()) {
            bytes += label.memoryUsage();
        }
        for (Rule rule : rules) {
            bytes += (long) Rule.OVERHEAD + rule.destination().length();
        }
        return bytes;
    }
}
