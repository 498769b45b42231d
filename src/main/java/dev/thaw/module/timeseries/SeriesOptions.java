package dev.thaw.module.timeseries;

import dev.thaw.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What TS.CREATE sets.
 *
 * @param retention how many milliseconds before the last sample others are kept, or 0 for ever
 */
record SeriesOptions(
        long retention,
        long chunkSize,
        boolean compressed,
        DuplicatePolicy duplicates,
        Tolerance ignore,
        List<Label> labels) {
    /** The option IGNORE: how near to the last sample a new one must be to be dropped. */
    record Tolerance(long time, double value) {
        static final Tolerance NONE = new Tolerance(0, 0);

        boolean covers(Sample last, Sample next) {
            return next.time() >= last.time()
                    && next.time() - last.time() <= time
                    && Math.abs(next.value() - last.value()) <= value;
        }
    }

    static final int MIN_CHUNK_SIZE = 48;
    static final int MAX_CHUNK_SIZE = 1 << 20;
    static final SeriesOptions DEFAULT =
            new SeriesOptions(0, 4096, true, DuplicatePolicy.BLOCK, Tolerance.NONE, List.of());

    /** These options, but for those that a request names. */
    SeriesOptions with(Keywords request) {
        List<Label> newLabels =
                request.after("LABELS").map(SeriesOptions::labelsOf).orElse(labels);
        return new SeriesOptions(
                request.after("RETENTION")
                        .map(words -> Keywords.natural(words, 0, "Couldn't parse RETENTION"))
                        .orElse(retention),
                request.after("CHUNK_SIZE").map(SeriesOptions::chunkSizeOf).orElse(chunkSize),
                request.after("ENCODING")
                        .map(SeriesOptions::isCompressed)
                        .orElse(compressed && !request.has("UNCOMPRESSED")),
                policyAfter("DUPLICATE_POLICY", request).orElse(duplicates),
                request.after("IGNORE").map(SeriesOptions::toleranceOf).orElse(ignore),
                newLabels);
    }

    /** As {@link #with}, for a series that exists, and so keeps its kind of chunk. */
    SeriesOptions alteredBy(Keywords request) {
        SeriesOptions asked = with(request);
        return new SeriesOptions(
                asked.retention, asked.chunkSize, compressed, asked.duplicates, asked.ignore, asked.labels);
    }

    static Optional<DuplicatePolicy> policyAfter(String keyword, Keywords request) {
        return request.after(keyword)
                .map(words -> DuplicatePolicy.named(Keywords.word(words, 0, "Couldn't parse DUPLICATE_POLICY"))
                        .orElseThrow(() -> Errors.of("Unknown DUPLICATE_POLICY")));
    }

    String chunkType() {
        return compressed ? "compressed" : "uncompressed";
    }

    private static List<Label> labelsOf(List<Bytes> words) {
        List<Label> labels = new ArrayList<>();
        for (int i = 0; i + 1 < words.size(); i += 2) {
            Bytes value = words.get(i + 1);
            boolean isFilterable = "(),".chars().allMatch(reserved -> value.indexOf(reserved) < 0);
            Errors.check(!words.get(i).isEmpty() && !value.isEmpty() && isFilterable, "Couldn't parse LABELS");
            labels.add(new Label(words.get(i).copy(), value.copy()));
        }
        return List.copyOf(labels);
    }

    private static long chunkSizeOf(List<Bytes> words) {
        long size = Keywords.integer(words, 0, "Couldn't parse CHUNK_SIZE");
        Errors.check(
                size >= MIN_CHUNK_SIZE && size <= MAX_CHUNK_SIZE && size % Long.BYTES == 0,
                "CHUNK_SIZE value must be a multiple of 8 in the range [48 .. 1048576]");
        return size;
    }

    private static boolean isCompressed(List<Bytes> words) {
        String error = "unknown ENCODING parameter";
        Bytes word = Keywords.word(words, 0, error);
        Errors.check(word.is("COMPRESSED") || word.is("UNCOMPRESSED"), error);
        return word.is("COMPRESSED");
    }

    private static Tolerance toleranceOf(List<Bytes> words) {
        String error = "Couldn't parse IGNORE";
        Tolerance tolerance = new Tolerance(Keywords.integer(words, 0, error), Keywords.decimal(words, 1, error));
        Errors.check(tolerance.time() >= 0 && tolerance.value() >= 0, "IGNORE arguments cannot be negative");
        return tolerance;
    }
}
