package dev.thaw.lua;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** Numbers in text, as C reads and prints them. Java's own formatting rounds twice, and so is not used. */
public final class Numbers {
    private static final int DIGITS = 14;
    // The longest numeral that is parsed, since parsing copies the text several times without asking the memory budget.
    public static final int MAX_NUMERAL_LENGTH = 64 * 1024;

    private Numbers() {}

    public static @Nullable Double parse(String text) {
        if (text.length() > MAX_NUMERAL_LENGTH) {
            return null;
        }
        String word = text.strip();
        double number = Doubles.parseSaturating(Bytes.ofLatin1(word));
        return Double.isNaN(number) && !word.equalsIgnoreCase("nan") ? null : number;
    }

    public static String format(double number) {
        boolean smallInteger =
                number == (long) number && Math.abs(number) < 1e14 && !(number == 0 && isNegative(number));
        return smallInteger ? Long.toString((long) number) : format(number, 'g', DIGITS, false);
    }

    /** As printf's {@code %e}, {@code %f} or {@code %g}. The alternative form is that of its {@code #} flag. */
    public static String format(double number, char style, int precision, boolean alternative) {
        String sign = isNegative(number) ? "-" : "";
        if (!Double.isFinite(number)) {
            return sign + (Double.isNaN(number) ? "nan" : "inf");
        }
        BigDecimal exact = new BigDecimal(Math.abs(number));
        return sign
                + switch (style) {
                    case 'f' -> fixed(exact, precision, alternative);
                    case 'e' -> scientific(exact, precision, alternative);
                    default -> general(exact, Math.max(1, precision), alternative);
                };
    }

    private static boolean isNegative(double number) {
        return Double.doubleToRawLongBits(number) < 0;
    }

    private static String fixed(BigDecimal number, int places, boolean keepsPoint) {
        return number.setScale(places, RoundingMode.HALF_EVEN).toPlainString() + (places == 0 && keepsPoint ? "." : "");
    }

    private static String scientific(BigDecimal number, int places, boolean keepsPoint) {
        int exponent = exponentOf(number, places + 1);
        return fixed(number.scaleByPowerOfTen(-exponent), places, keepsPoint)
                + (exponent < 0 ? "e-" : "e+")
                + (Math.abs(exponent) < 10 ? "0" : "")
                + Math.abs(exponent);
    }

    private static String general(BigDecimal number, int digits, boolean keepsZeros) {
        int exponent = exponentOf(number, digits);
        String text = exponent < -4 || exponent >= digits
                ? scientific(number, digits - 1, keepsZeros)
                : fixed(number, digits - 1 - exponent, keepsZeros);
        int point = text.indexOf('.');
        if (keepsZeros || point < 0) {
            return text;
        }
        int suffix = text.indexOf('e') < 0 ? text.length() : text.indexOf('e');
        int end = suffix;
        while (text.charAt(end - 1) == '0') {
            end--;
        }
        return text.substring(0, end == point + 1 ? point : end) + text.substring(suffix);
    }

    /** The power of ten of the first digit, once the number is rounded to so many. */
    private static int exponentOf(BigDecimal number, int digits) {
        BigDecimal rounded = number.round(new MathContext(digits, RoundingMode.HALF_EVEN));
        return number.signum() == 0 ? 0 : rounded.precision() - rounded.scale() - 1;
    }
}
