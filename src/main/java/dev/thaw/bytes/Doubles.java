package dev.thaw.bytes;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Doubles in text, read and printed as Redis 7.4 does. */
public final class Doubles {
    private static final double LARGEST_PLAIN_INTEGER = 0x1p62;
    private static final Pattern INFINITY = Pattern.compile("[+-]?inf(inity)?", Pattern.CASE_INSENSITIVE);
    private static final Pattern HEXADECIMAL =
            Pattern.compile("[+-]?0x([0-9a-f]+\\.?[0-9a-f]*|\\.[0-9a-f]+)(p[+-]?\\d+)?", Pattern.CASE_INSENSITIVE);

    private Doubles() {}

    /** Parses a double. Returns NaN if the text is not a number, or lies beyond the range of a double. */
    public static double parse(Bytes text) {
        double value = parseSaturating(text);
        boolean overflowed =
                Double.isInfinite(value) && !INFINITY.matcher(text.latin1()).matches();
        return overflowed || (value == 0 && hasSignificantDigit(text)) ? Double.NaN : value;
    }

    /** As {@link #parse}, but what is too large becomes infinite and what is too small becomes zero. */
    public static double parseSaturating(Bytes text) {
        OptionalLong integer = Integers.parse(text);
        if (integer.isPresent()) {
            return (double) integer.getAsLong();
        }
        String word = text.latin1();
        if (hasOnlyDecimalCharacters(text)) {
            try {
                return Double.parseDouble(word);
            } catch (NumberFormatException malformed) {
                return Double.NaN;
            }
        }
        if (INFINITY.matcher(word).matches()) {
            return word.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        Matcher hexadecimal = HEXADECIMAL.matcher(word);
        if (hexadecimal.matches()) {
            return Double.parseDouble(hexadecimal.group(2) == null ? word + "p0" : word);
        }
        return Double.NaN;
    }

    // Checked before parsing, since Java's parser would also take white space and a trailing 'f' or 'd'.
    private static boolean hasOnlyDecimalCharacters(Bytes text) {
        for (int i = 0; i < text.length(); i++) {
            if ("0123456789+-.eE".indexOf(text.at(i)) < 0) {
                return false;
            }
        }
        return true;
    }

    private static boolean hasSignificantDigit(Bytes text) {
        for (int i = 0; i < text.length() && "eEpP".indexOf(text.at(i)) < 0; i++) {
            if (text.at(i) >= '1' && text.at(i) <= '9') {
                return true;
            }
        }
        return false;
    }

    /** The shortest text that reads back as the same double. */
    public static Bytes format(double value) {
        if (Double.isNaN(value)) {
            return Bytes.of("nan");
        }
        if (Double.isInfinite(value)) {
            return Bytes.of(value > 0 ? "inf" : "-inf");
        }
        if (Double.compare(value, -0.0) == 0) {
            return Bytes.of("-0");
        }
        if (value == Math.rint(value) && Math.abs(value) <= LARGEST_PLAIN_INTEGER) {
            return Bytes.of((long) value);
        }
        // Double.toString does not give the shortest digits on JDK 17.
        BigDecimal shortest = new BigDecimal(NumberOutput.toString(value, true)).stripTrailingZeros();
        return Bytes.of(layOut(shortest));
    }

    private static String layOut(BigDecimal number) {
        int digits = number.precision();
        int decimals = number.scale();
        int exponent = digits - decimals - 1;
        boolean plain = decimals <= 0 ? exponent < digits + 7 : decimals < 7 || Math.abs(exponent) < 4;
        if (plain) {
            return number.toPlainString();
        }
        return number.scaleByPowerOfTen(-exponent).toPlainString() + (exponent < 0 ? "e" : "e+") + exponent;
    }
}
