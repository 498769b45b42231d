package dev.thaw.module.timeseries;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.FieldReader;
import dev.thaw.module.FieldWriter;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.StoredForm;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads encodings 0 to 9 of a series, and writes 8, or 9 where it must. A number in brackets is the first version that
 * has a field.
 *
 * <pre>
 * series  name | retention | chunk size | options [1] | last time, last value, samples [2] | duplicate policy [3]
 *         | flag, and if set source [2] | IGNORE's time and value [8] | labels | rules | chunks, or before 2 samples
 * rule    destination | duration | alignment [6] | aggregator | open bucket | whether it has samples [9] | state
 * </pre>
 */
final class SeriesCodec {
    static final int NEWEST = 9;
    private static final int WITH_OPTIONS = 1;
    private static final int WITH_CHUNKS = 2;
    private static final int WITH_POLICY = 3;
    private static final int WITH_ALIGNMENT = 6;
    private static final int WITH_BARE_TOTALS = 7;
    private static final int WITH_IGNORE = 8;
    private static final int WITH_NAN = 9;
    private static final int UNCOMPRESSED = 1;
    private static final int COMPRESSED = 2;

    private record Reading(FieldReader in) implements StateFields {
        @Override
        public double decimal(String name, double value) throws IOException {
            return in.decimal();
        }

        @Override
        public long number(String name, long value) throws IOException {
            return in.number();
        }

        @Override
        public int version() {
            return in.version();
        }
    }

    private record Writing(FieldWriter out) implements StateFields {
        @Override
        public double decimal(String name, double value) {
            out.decimal(canonical(value));
            return value;
        }

        @Override
        public long number(String name, long value) {
            out.number(value);
            return value;
        }
    }

    private SeriesCodec() {}

    static Series read(OpaqueValue stored, MemoryBudget budget) throws IOException {
        FieldReader in = new FieldReader(stored, NEWEST, budget);
        Series series = readHead(in, budget);
        for (int left = in.count(); left > 0; left--) {
            budget.reserve(Rule.OVERHEAD);
            series.rules.add(readRule(in));
        }
        if (in.version() >= WITH_CHUNKS) {
            Chunks.read(in, series, budget);
        } else {
            for (int left = in.count(); left > 0; left--) {
                series.samples.append(in.number(), in.decimal(), budget);
            }
        }
        in.expectEnd();
        return series;
    }

    static StoredForm write(Series series) {
        boolean needsNan = series.samples.hasNan() || series.rules.stream().anyMatch(SeriesCodec::needsNan);
        int version = needsNan ? WITH_NAN : WITH_IGNORE;
        return FieldWriter.write(TimeSeriesType.NAME, version, out -> {
            writeHead(out, series);
            out.number(series.rules.size());
            series.rules.forEach(rule -> writeRule(out, rule, version));
            Chunks.write(out, series);
        });
    }

    private static Series readHead(FieldReader in, MemoryBudget budget) throws IOException {
        int version = in.version();
        Bytes name = Bytes.wrap(in.string());
        long retention = in.number(0, Long.MAX_VALUE);
        long chunkSize = version >= WITH_CHUNKS
                ? in.number(0, Long.MAX_VALUE)
                : in.number(0, Integer.MAX_VALUE) * Samples.BYTES_EACH;
        boolean compressed = version >= WITH_OPTIONS && (in.number() & UNCOMPRESSED) == 0;
        if (version >= WITH_CHUNKS) { // The last sample and the count, which the chunks tell too.
            in.number();
            in.decimal();
            in.number();
        }
        DuplicatePolicy[] policies = DuplicatePolicy.values();
        DuplicatePolicy policy =
                version >= WITH_POLICY ? policies[(int) in.number(0, policies.length - 1L)] : DuplicatePolicy.UNSET;
        Bytes source = version >= WITH_CHUNKS && in.number() != 0 ? Bytes.wrap(in.string()) : null;
        SeriesOptions.Tolerance ignore = version >= WITH_IGNORE
                ? new SeriesOptions.Tolerance(in.number(0, Long.MAX_VALUE), in.decimal())
                : SeriesOptions.Tolerance.NONE;
        List<Label> labels = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) {
            budget.reserve(Label.OVERHEAD);
            labels.add(new Label(Bytes.wrap(in.string()), Bytes.wrap(in.string())));
        }
        Series series = new Series(
                name, new SeriesOptions(retention, chunkSize, compressed, policy, ignore, labels), new Samples());
        series.source = source;
        return series;
    }

    private static Rule readRule(FieldReader in) throws IOException {
        int version = in.version();
        Bytes destination = Bytes.wrap(in.string());
        Buckets buckets =
                new Buckets(in.number(1, Long.MAX_VALUE), version >= WITH_ALIGNMENT ? in.number(0, Long.MAX_VALUE) : 0);
        Aggregator[] aggregators = Aggregator.values();
        Rule rule = new Rule(destination, aggregators[(int) in.number(1, aggregators.length) - 1], buckets);
        rule.resume(in.number(Rule.NO_BUCKET, Long.MAX_VALUE), version < WITH_NAN || in.number() != 0, new Reading(in));
        // Old versions end some states with a flag that nothing reads any more.
        boolean isOneNumber = rule.state() instanceof Accumulator.Total || rule.state() instanceof Accumulator.Last;
        if (isOneNumber && version >= WITH_POLICY && version < WITH_BARE_TOTALS) {
            in.number();
        } else if (rule.state() instanceof Accumulator.Extremes && version < WITH_ALIGNMENT) {
            in.string();
        }
        return rule;
    }

    private static void writeHead(FieldWriter out, Series series) {
        SeriesOptions options = series.options;
        Sample last = series.samples.last().orElse(new Sample(0, 0));
        out.string(series.name).number(options.retention()).number(options.chunkSize());
        out.number(options.compressed() ? COMPRESSED : UNCOMPRESSED);
        out.number(last.time()).decimal(canonical(last.value())).number(series.samples.size());
        out.number(List.of(DuplicatePolicy.values()).indexOf(options.duplicates()));
        if (series.source == null) {
            out.number(0);
        } else {
            Bytes source = series.source;
            out.number(1).string(source);
        }
        out.number(options.ignore().time())
                .decimal(options.ignore().value())
                .number(options.labels().size());
        options.labels().forEach(label -> out.string(label.name()).string(label.value()));
    }

    private static void writeRule(FieldWriter out, Rule rule, int version) {
        out.string(rule.destination())
                .number(rule.buckets().duration())
                .number(rule.buckets().alignment());
        out.number(List.of(Aggregator.values()).indexOf(rule.aggregator()) + 1L).number(rule.openBucket());
        if (version >= WITH_NAN) {
            out.number(rule.hasSamples() ? 1 : 0);
        }
        try {
            rule.state().exchange(new Writing(out));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    private static boolean needsNan(Rule rule) {
        return rule.aggregator().takes(Double.NaN) || (rule.openBucket() != Rule.NO_BUCKET && !rule.hasSamples());
    }

    /** Which NaN arithmetic gives depends on the processor, and the bytes must not. */
    private static double canonical(double value) {
        return Double.isNaN(value) ? Double.NaN : value;
    }
}
