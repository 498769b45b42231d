package dev.thaw.command;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Where some of a command's keys are among the words of a request, of which the command's name is the 0th. */
public sealed interface KeySpec {
    KeyUse use();

    /** The keys in a request that has the command's arity; none where the request is malformed. */
    List<Bytes> keysIn(List<Bytes> words);

    /** The use in one request, which its options may make narrower than the command's. */
    default KeyUse useIn(List<Bytes> words) {
        return use();
    }

    record Range(KeyUse use, int first, int last, int step, Function<List<Bytes>, KeyUse> narrowing)
            implements KeySpec {
        public Range narrowedBy(Function<List<Bytes>, KeyUse> rule) {
            return new Range(use, first, last, step, rule);
        }

        @Override
        public KeyUse useIn(List<Bytes> words) {
            return narrowing.apply(words);
        }

        @Override
        public List<Bytes> keysIn(List<Bytes> words) {
            List<Bytes> keys = new ArrayList<>();
            for (int i = first; i <= (last < 0 ? words.size() + last : last) && i < words.size(); i += step) {
                keys.add(words.get(i));
            }
            return keys;
        }
    }

    record Counted(KeyUse use, int index, int step) implements KeySpec {
        @Override
        public List<Bytes> keysIn(List<Bytes> words) {
            long count = Integers.parse(words.get(index)).orElse(0);
            if (count <= 0 || count > (words.size() - index - 1) / step) {
                return List.of();
            }
            List<Bytes> counted = words.subList(index + 1, index + 1 + (int) count * step);
            return step == 1 ? counted : use.range(0, -1, step).keysIn(counted);
        }
    }

    record AfterKeyword(KeyUse use, String keyword, int searchFrom, Extent extent, Map<String, Integer> options)
            implements KeySpec {
        /** How many of the words after the keyword are keys. */
        public enum Extent {
            ONE,
            HALF,
            ALL
        }

        @Override
        public List<Bytes> keysIn(List<Bytes> words) {
            List<Bytes> keys = List.of();
            for (int i = extent == Extent.HALF ? 1 : searchFrom;
                    i < words.size() - 1;
                    i += 1 + operandsOf(words.get(i))) {
                if (words.get(i).is(keyword)) {
                    if (extent != Extent.ONE) {
                        return words.subList(i + 1, i + 1 + (words.size() - i - 1) / (extent == Extent.HALF ? 2 : 1));
                    }
                    keys = List.of(words.get(i + 1)); // As with any option, the last one counts.
                }
            }
            return keys;
        }

        private int operandsOf(Bytes word) {
            return options.entrySet().stream()
                    .filter(option -> word.is(option.getKey()))
                    .mapToInt(Map.Entry::getValue)
                    .sum();
        }
    }
}
