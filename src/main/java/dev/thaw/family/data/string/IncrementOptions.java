package dev.thaw.family.data.string;

import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandException;
import dev.thaw.family.data.support.Arithmetic;
import dev.thaw.family.data.support.Expiry;
import dev.thaw.value.Deadline;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.OptionalLong;

/** The options of INCREX. Integers are held as decimals too, so that a sum can leave their range. */
final class IncrementOptions {
    private static final BigDecimal MAX_LONG_DOUBLE = new BigDecimal("1.18973149535723176502e4932");

    private final BigDecimal lowest;
    private final BigDecimal highest;
    private final OptionalLong deadline;
    private Optional<BigDecimal> increment = Optional.empty();
    private Optional<Bytes> lowerBound = Optional.empty();
    private Optional<Bytes> upperBound = Optional.empty();
    private Optional<Expiry> form = Optional.empty();
    private Bytes amount = Bytes.EMPTY;
    private boolean decimal;
    private boolean saturates;
    private boolean persists;
    private boolean onlyFirstDeadline;

    IncrementOptions(Call call) {
        while (call.args().hasNext()) {
            readOption(call.args());
        }
        deadline = form.isEmpty()
                ? OptionalLong.empty()
                : OptionalLong.of(form.get()
                        .toDeadlineIfPositive(
                                Arguments.toLong(amount), call.db().now(), call.command()));
        lowest = lowerBound
                .map(text -> number(text, "LBOUND"))
                .orElse(decimal ? MAX_LONG_DOUBLE.negate() : BigDecimal.valueOf(Long.MIN_VALUE));
        highest = upperBound
                .map(text -> number(text, "UBOUND"))
                .orElse(decimal ? MAX_LONG_DOUBLE : BigDecimal.valueOf(Long.MAX_VALUE));
        check(lowest.compareTo(highest) <= 0, "LBOUND can't be greater than UBOUND");
        check(!onlyFirstDeadline || deadline.isPresent(), "ENX flag requires an expiration");
    }

    boolean isDecimal() {
        return decimal;
    }

    boolean persists() {
        return persists;
    }

    /** The deadline to give a key that has this one now. */
    OptionalLong deadlineAfter(long present) {
        return onlyFirstDeadline && present != Deadline.NONE ? OptionalLong.empty() : deadline;
    }

    /** Empty if the sum is out of bounds, and may not be cut to fit. */
    Optional<BigDecimal> addTo(BigDecimal value) {
        BigDecimal sum = value.add(increment.orElse(BigDecimal.ONE));
        BigDecimal bounded = sum.max(lowest).min(highest);
        return saturates || bounded.compareTo(sum) == 0 ? Optional.of(bounded) : Optional.empty();
    }

    /** Reads a number of the kind that is being added. An error begins with the subject. */
    BigDecimal number(Bytes text, String subject) {
        if (!decimal) {
            return BigDecimal.valueOf(Integers.parse(text)
                    .orElseThrow(() -> CommandException.of(subject + " is not an integer or out of range")));
        }
        check(Arithmetic.isDecimal(text), subject + " is not a valid float");
        return Arithmetic.parse(text)
                .orElseGet(
                        () -> MAX_LONG_DOUBLE.multiply(text.at(0) == '-' ? BigDecimal.TEN.negate() : BigDecimal.TEN));
    }

    private void readOption(Arguments args) {
        if (increment.isEmpty() && args.accept("BYINT")) {
            increment = Optional.of(number(args.next(), "Increment"));
        } else if (increment.isEmpty() && args.accept("BYFLOAT")) {
            decimal = true;
            check(!Arithmetic.isInfinite(args.peek()), "BYFLOAT increment cannot be Infinity");
            increment = Optional.of(number(args.next(), "Increment"));
        } else if (lowerBound.isEmpty() && args.accept("LBOUND")) {
            lowerBound = Optional.of(args.next());
        } else if (upperBound.isEmpty() && args.accept("UBOUND")) {
            upperBound = Optional.of(args.next());
        } else if (!saturates && args.accept("SATURATE")) {
            saturates = true;
        } else if (!onlyFirstDeadline && !persists && args.accept("ENX")) {
            onlyFirstDeadline = true;
        } else {
            checkSyntax(form.isEmpty() && !persists);
            persists = !onlyFirstDeadline && args.accept("PERSIST");
            if (!persists) {
                form = Optional.of(args.nextOf(Expiry.values()));
                amount = args.next();
            }
        }
    }
}
