package dev.thaw.module.vectorset;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import java.util.List;

/** A value in a filter. Text is one byte to a char. */
sealed interface Operand {
    record Numeric(double value) implements Operand {}

    record Text(String value) implements Operand {}

    record Tuple(List<Operand> items) implements Operand {}

    record Nothing() implements Operand {}

    static Operand of(boolean truth) {
        return new Numeric(truth ? 1 : 0);
    }

    /** Whatever neither is a number nor spells one counts as 0. */
    default double number() {
        if (this instanceof Text text) {
            double parsed = Doubles.parseSaturating(Bytes.ofLatin1(text.value().stripLeading()));
            return Double.isNaN(parsed) ? 0 : parsed;
        }
        return this instanceof Numeric numeric ? numeric.value() : 0;
    }

    default boolean isTrue() {
        if (this instanceof Text text) {
            return !text.value().isEmpty();
        }
        return this instanceof Tuple || number() != 0;
    }

    default boolean matches(Operand other) {
        boolean isByKind =
                this instanceof Nothing || other instanceof Nothing || (this instanceof Text && other instanceof Text);
        return isByKind ? equals(other) : number() == other.number();
    }

    default boolean isIn(Operand whole) {
        if (whole instanceof Tuple tuple) {
            return tuple.items().stream().anyMatch(this::matches);
        }
        return this instanceof Text part
                && whole instanceof Text text
                && text.value().contains(part.value());
    }
}
