package dev.thaw.module.timeseries;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.FieldReader;
import dev.thaw.module.FieldWriter;
import dev.thaw.packed.MalformedDataException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * The chunks in which a series is stored. They exist only there: each is filled before the next is begun, so they follow
 * from the samples and the options alone.
 */
final class Chunks {
    /** The samples of one chunk, by their indexes. */
    record Span(int first, int count) {}

    private Chunks() {}

    /** The size of each chunk in bytes. Old releases allowed sizes that Redis could not now append to. */
    static int sizeFor(SeriesOptions options) {
        long size = Math.max(SeriesOptions.MIN_CHUNK_SIZE, Math.min(SeriesOptions.MAX_CHUNK_SIZE, options.chunkSize()));
        return (int) (size - size % Long.BYTES);
    }

    /** Never empty, since Redis needs a chunk to append to. */
    static List<Span> of(Series series) {
        Samples samples = series.samples;
        int size = sizeFor(series.options);
        List<Span> spans = new ArrayList<>();
        int first = 0;
        do {
            int count = series.options.compressed()
                    ? GorillaChunk.capacity(samples, first, size)
                    : Math.min(samples.size() - first, size / Samples.BYTES_EACH);
            spans.add(new Span(first, count));
            first += count;
        } while (first < samples.size());
        return spans;
    }

    static void write(FieldWriter out, Series series) {
        List<Span> spans = of(series);
        int size = sizeFor(series.options);
        out.number(spans.size());
        for (Span span : spans) {
            if (series.options.compressed()) {
                GorillaChunk.write(out, series.samples, span.first(), size);
            } else {
                writePlain(out, series.samples, span, size);
            }
        }
    }

    static void read(FieldReader in, Series series, MemoryBudget budget) throws IOException {
        for (int left = in.count(); left > 0; left--) {
            if (series.options.compressed()) {
                GorillaChunk.read(in, series.samples, budget);
            } else {
                readPlain(in, series.samples, budget);
            }
        }
    }

    // first time | samples | bytes | string of (time, value)..., little-endian and padded with zeros
    private static void writePlain(FieldWriter out, Samples samples, Span span, int size) {
        ByteBuffer pairs = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = span.first(); i < span.first() + span.count(); i++) {
            pairs.putLong(samples.time(i)).putLong(Double.doubleToLongBits(samples.value(i)));
        }
        out.number(pairs.getLong(0)).number(span.count()).number(size).string(Bytes.wrap(pairs.array()));
    }

    private static void readPlain(FieldReader in, Samples samples, MemoryBudget budget) throws IOException {
        in.number();
        long count = in.number(0, Integer.MAX_VALUE);
        in.number();
        ByteBuffer pairs = ByteBuffer.wrap(in.string()).order(ByteOrder.LITTLE_ENDIAN);
        MalformedDataException.require(
                count * Samples.BYTES_EACH <= pairs.remaining(), "a chunk is shorter than it says");
        for (long i = 0; i < count; i++) {
            samples.append(pairs.getLong(), pairs.getDouble(), budget);
        }
    }
}
