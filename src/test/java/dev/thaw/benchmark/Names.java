package dev.thaw.benchmark;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Enum constants as the command line spells them: {@code in-place} for {@code IN_PLACE}. */
final class Names {
    private Names() {}

    static <E extends Enum<E>> E constant(Class<E> type, String word) {
        List<String> names = Stream.of(type.getEnumConstants())
                .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
        if (!names.contains(word)) {
            throw new IllegalArgumentException(word + " is none of " + names + ".");
        }
        return type.getEnumConstants()[names.indexOf(word)];
    }
}
