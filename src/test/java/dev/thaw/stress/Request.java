package dev.thaw.stress;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A request whose words, in Latin-1, are made only as they are sent. */
record Request(int length, IntFunction<String> word) {
    /** The line is split at spaces; each further argument is one word. */
    static Request of(String line, Object... more) {
        List<String> words = List.of(line.split(" ", -1));
        return new Request(words.size(), words::get).and(more.length, i -> more[i].toString());
    }

    Request and(int count, IntFunction<String> more) {
        return new Request(length + count, i -> i < length ? word.apply(i) : more.apply(i - length));
    }

    @Override
    public String toString() {
        return IntStream.range(0, Math.min(length, 8))
                .mapToObj(word)
                .map(text -> text.length() > 120 ? "<" + text.length() + " bytes>" : text)
                .collect(Collectors.joining(" ", "", length > 8 ? " <" + length + " words in all>" : ""));
    }
}
