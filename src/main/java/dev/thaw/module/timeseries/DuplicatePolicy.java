package dev.thaw.module.timeseries;

import dev.thaw.bytes.Bytes;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** What becomes of a second value for one time. Snapshots hold the ordinal. */
enum DuplicatePolicy {
    /** Only in old snapshots, and taken as {@link #BLOCK}. */
    UNSET,
    BLOCK,
    LAST,
    FIRST,
    MIN,
    MAX,
    SUM;

    static Optional<DuplicatePolicy> named(Bytes word) {
        return Stream.of(values())
                .filter(policy -> policy != UNSET && word.is(policy.name()))
                .findAny();
    }

    String title() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The value to keep, or none if the new one is refused. NaN never displaces a number. */
    OptionalDouble resolve(double held, double offered) {
        boolean comparable = Double.isNaN(held) == Double.isNaN(offered);
        return switch (this) {
            case UNSET, BLOCK -> OptionalDouble.empty();
            case LAST -> OptionalDouble.of(Double.isNaN(offered) ? held : offered);
            case FIRST -> OptionalDouble.of(Double.isNaN(held) ? offered : held);
            case MIN -> comparable ? OptionalDouble.of(held < offered ? held : offered) : OptionalDouble.empty();
            case MAX -> comparable ? OptionalDouble.of(held > offered ? held : offered) : OptionalDouble.empty();
            case SUM -> comparable ? OptionalDouble.of(held + offered) : OptionalDouble.empty();
        };
    }
}
