package dev.thaw.command;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import java.util.ArrayList;
import java.util.List;

/** Where some of a command's keys are among the words of a request, of which the command's name is the 0th. */
public sealed interface KeySpec {
    KeyUse use();

    /** The keys in a request that has the command's arity; none where the request is malformed. */
    List<Bytes> keysIn(List<Bytes> words);

    record Range(KeyUse use, int first, int last, int step) implements KeySpec {
        @Override
        public List<Bytes> keysIn(List<Bytes> words) {
            List<Bytes> keys = new ArrayList<>();
            for (int i = first; i <= (last < 0 ? words.size() + last : last) && i < words.size(); i += step) {
                keys.add(words.get(i));
            }
            return keys;
        }
    }

    record Counted(KeyUse use, int index) implements KeySpec {
        @Override
        public List<Bytes> keysIn(List<Bytes> words) {
            long count = Integers.parse(words.get(index)).orElse(0);
            return count > 0 && count < words.size() - index
                    ? words.subList(index + 1, index + 1 + (int) count)
                    : List.of();
        }
    }

    record AfterKeyword(KeyUse use, String keyword, int searchFrom, boolean firstHalf) implements KeySpec {
        @Override
        public List<Bytes> keysIn(List<Bytes> words) {
            for (int i = searchFrom; i < words.size() - 1; i++) {
                if (words.get(i).is(keyword)) {
                    return words.subList(i + 1, i + 1 + (firstHalf ? (words.size() - i - 1) / 2 : 1));
                }
            }
            return List.of();
        }
    }
}
