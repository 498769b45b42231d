package dev.thaw.module.array;

import static dev.thaw.command.CommandException.check;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandException;
import dev.thaw.keyspace.Database;
import dev.thaw.resp.ReplyWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.LongBinaryOperator;
import java.util.stream.Stream;

/** AROP. It computes in decimal where Redis has a long double, and skips the items that are not numbers. */
final class Aggregates {
    private static final MathContext PRINTED = new MathContext(17, RoundingMode.HALF_EVEN);
    private static final int LEAST_PLAIN_EXPONENT = -4;
    private static final int MAX_EXPONENT = 4932;
    private static final int MAX_LENGTH = 5 * 1024;
    private static final BigDecimal MIN_LONG = BigDecimal.valueOf(Long.MIN_VALUE);
    private static final BigDecimal MAX_LONG = BigDecimal.valueOf(Long.MAX_VALUE);

    private enum Operation {
        SUM,
        MIN,
        MAX,
        AND,
        OR,
        XOR,
        MATCH,
        USED
    }

    /**
     * A decimal that may be infinite.
     *
     * @param beyond zero for a finite number; otherwise an infinity, or NaN for the sum of both
     */
    private record Amount(BigDecimal finite, double beyond) {
        static final Comparator<Amount> ORDER =
                Comparator.comparingDouble(Amount::beyond).thenComparing(Amount::finite);

        Amount plus(Amount other) {
            return new Amount(finite.add(other.finite, MathContext.DECIMAL128), beyond + other.beyond);
        }

        boolean fitsLong() {
            return beyond == 0 && finite.compareTo(MIN_LONG) >= 0 && finite.compareTo(MAX_LONG) <= 0;
        }

        /** As C prints it with {@code %.17Lg}. */
        Bytes text() {
            if (beyond != 0) {
                return Double.isNaN(beyond) ? Bytes.of("nan") : Doubles.format(beyond);
            }
            BigDecimal rounded = finite.round(PRINTED).stripTrailingZeros();
            int exponent = rounded.precision() - rounded.scale() - 1;
            if (exponent >= LEAST_PLAIN_EXPONENT && exponent < PRINTED.getPrecision()) {
                return Bytes.of(rounded.toPlainString());
            }
            return Bytes.of(String.format(
                    Locale.ROOT,
                    "%se%+03d",
                    rounded.scaleByPowerOfTen(-exponent).toPlainString(),
                    exponent));
        }
    }

    private Aggregates() {}

    static void run(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        Indexes.Range range = Indexes.Range.read(args);
        Operation operation =
                args.accept(Operation.values()).orElseThrow(() -> CommandException.of("unknown operation"));
        if (operation == Operation.MATCH) {
            check(args.remaining() == 1, "MATCH requires a value argument");
        } else if (args.hasNext()) {
            throw args.wrongNumber();
        }
        Collection<Bytes> items = ArrayReads.find(db, key).in(range).values();
        switch (operation) {
            case USED -> reply.integer(items.size());
            case MATCH -> reply.integer(Collections.frequency(items, args.next()));
            case SUM -> reply.bulkOrNil(numbers(items).reduce(Amount::plus).map(Amount::text));
            case MIN -> reply.bulkOrNil(numbers(items).min(Amount.ORDER).map(Amount::text));
            case MAX -> reply.bulkOrNil(numbers(items).max(Amount.ORDER).map(Amount::text));
            case AND -> combineBits(items, (left, right) -> left & right, reply);
            case OR -> combineBits(items, (left, right) -> left | right, reply);
            case XOR -> combineBits(items, (left, right) -> left ^ right, reply);
        }
    }

    private static void combineBits(Collection<Bytes> items, LongBinaryOperator operator, ReplyWriter reply) {
        numbers(items)
                .filter(Amount::fitsLong)
                .mapToLong(amount -> amount.finite().longValue())
                .reduce(operator)
                .ifPresentOrElse(reply::integer, reply::nil);
    }

    private static Stream<Amount> numbers(Collection<Bytes> items) {
        return items.stream().filter(item -> item.length() < MAX_LENGTH).flatMap(item -> parse(item).stream());
    }

    private static Optional<Amount> parse(Bytes item) {
        double near = Doubles.parseSaturating(item);
        if (Double.isNaN(near)) {
            return Optional.empty();
        }
        if (Double.isInfinite(Doubles.parse(item))) {
            return Optional.of(new Amount(BigDecimal.ZERO, near));
        }
        return exactly(item, near).map(number -> new Amount(number, 0));
    }

    private static Optional<BigDecimal> exactly(Bytes item, double near) {
        // What Redis keeps as a double has lost its decimal digits.
        if (item.indexOf('.') >= 0 && ArrayEncoding.textOf(near).equals(item)) {
            return Optional.of(new BigDecimal(near));
        }
        try {
            BigDecimal number = new BigDecimal(item.latin1()).stripTrailingZeros();
            return Optional.of(number).filter(n -> Math.abs((long) n.precision() - n.scale() - 1) <= MAX_EXPONENT);
        } catch (NumberFormatException | ArithmeticException hexadecimalOrHuge) {
            return Double.isFinite(near) ? Optional.of(new BigDecimal(near)) : Optional.empty();
        }
    }
}
