package dev.thaw.module.timeseries;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.bytes.Integers;
import java.util.List;
import java.util.Optional;

/**
 * The options of a request. RedisTimeSeries looks for each keyword by itself, wherever it stands, and passes over words
 * that it does not know. Clients rely on it: redis-py sends IGNORE after the labels.
 */
record Keywords(List<Bytes> words) {
    boolean has(String keyword) {
        return indexOf(keyword) >= 0;
    }

    /** Where a keyword first stands, or -1. An aggregator's name, such as {@code count}, is no keyword. */
    int indexOf(String keyword) {
        for (int i = 0; i < words.size(); i++) {
            if (words.get(i).is(keyword) && !(keyword.equals("COUNT") && namesAggregator(i))) {
                return i;
            }
        }
        return -1;
    }

    /** All the words that follow a keyword. */
    Optional<List<Bytes>> after(String keyword) {
        int index = indexOf(keyword);
        return index < 0 ? Optional.empty() : Optional.of(words.subList(index + 1, words.size()));
    }

    static Bytes word(List<Bytes> words, int index, String error) {
        Errors.check(index < words.size(), error);
        return words.get(index);
    }

    static long integer(List<Bytes> words, int index, String error) {
        return Integers.parse(word(words, index, error)).orElseThrow(() -> Errors.of(error));
    }

    static long natural(List<Bytes> words, int index, String error) {
        long number = integer(words, index, error);
        Errors.check(number >= 0, error);
        return number;
    }

    static double decimal(List<Bytes> words, int index, String error) {
        double number = Doubles.parse(word(words, index, error));
        Errors.check(!Double.isNaN(number), error);
        return number;
    }

    private boolean namesAggregator(int index) {
        return index > 0
                && (words.get(index - 1).is("AGGREGATION")
                        || words.get(index - 1).is("REDUCE"));
    }
}
