package dev.thaw.family.data.support;

import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkData;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.command.CommandException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Optional;

/** Adding to numbers that are stored as text. */
public final class Arithmetic {
    private static final int PLACES = 17;

    // The limits of Redis's long double.
    private static final int MAX_EXPONENT = 4932;
    private static final int MAX_LENGTH = 5 * 1024;

    private Arithmetic() {}

    public static long add(long value, long increment) {
        try {
            return Math.addExact(value, increment);
        } catch (ArithmeticException overflow) {
            throw CommandException.of("increment or decrement would overflow").causedByData();
        }
    }

    /** Adds in decimal, so that 0.1 + 0.2 is 0.3. */
    public static Bytes addDecimals(Bytes value, Bytes increment, String badValue) {
        checkData(isDecimal(value), badValue);
        check(isDecimal(increment), "value is not a valid float");
        BigDecimal sum = parse(value)
                .flatMap(left -> parse(increment).map(left::add))
                .filter(Arithmetic::isInRange)
                .orElseThrow(() -> CommandException.of("increment would produce NaN or Infinity")
                        .causedByData());
        return format(sum);
    }

    /** To 17 places, with no exponent and no trailing zeros. */
    public static Bytes format(BigDecimal number) {
        return Bytes.of(number.setScale(PLACES, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString());
    }

    public static boolean isDecimal(Bytes text) {
        return isInfinite(text) || parse(text).isPresent();
    }

    public static boolean isInfinite(Bytes text) {
        return Double.isInfinite(Doubles.parse(text));
    }

    /** Empty for anything but a finite number that a long double can hold. */
    public static Optional<BigDecimal> parse(Bytes text) {
        double near = text.length() < MAX_LENGTH ? Doubles.parseSaturating(text) : Double.NaN;
        if (Double.isNaN(near)) {
            return Optional.empty();
        }
        try {
            BigDecimal exact = new BigDecimal(text.latin1());
            return exact.signum() == 0
                    ? Optional.of(BigDecimal.ZERO)
                    : Optional.of(exact).filter(Arithmetic::isInRange);
        } catch (NumberFormatException hexadecimalOrInfinite) {
            return Double.isFinite(near) ? Optional.of(new BigDecimal(near)) : Optional.empty();
        }
    }

    private static boolean isInRange(BigDecimal number) {
        return Math.abs((long) number.precision() - number.scale() - 1) <= MAX_EXPONENT;
    }
}
