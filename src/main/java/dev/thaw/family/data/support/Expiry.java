package dev.thaw.family.data.support;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Call;
import dev.thaw.command.Command;
import dev.thaw.command.CommandException;

/** The four ways to give or ask for a deadline, under their names as options of SET. */
public enum Expiry {
    EX(1000, true),
    PX(1, true),
    EXAT(1000, false),
    PXAT(1, false);

    private final long unitMillis;
    private final boolean relative;

    Expiry(long unitMillis, boolean relative) {
        this.unitMillis = unitMillis;
        this.relative = relative;
    }

    public long toDeadline(long amount, long now, Command command) {
        try {
            return Math.addExact(Math.multiplyExact(amount, unitMillis), relative ? now : 0);
        } catch (ArithmeticException overflow) {
            throw invalid(command);
        }
    }

    /** As {@link #toDeadline}, for the commands that refuse an amount of zero or less. */
    public long toDeadlineIfPositive(long amount, long now, Command command) {
        if (amount <= 0) {
            throw invalid(command);
        }
        return toDeadline(amount, now, command);
    }

    /** Rounds to the nearest unit, as is done for keys. */
    public long fromDeadline(long deadline, long now) {
        return Long.divideUnsigned(millis(deadline, now) + unitMillis / 2, unitMillis);
    }

    /** Rounds up, as is done for hash fields. */
    public long fromDeadlineRoundingUp(long deadline, long now) {
        return Long.divideUnsigned(millis(deadline, now) + unitMillis - 1, unitMillis);
    }

    private long millis(long deadline, long now) {
        return relative ? Math.max(0, deadline - now) : deadline;
    }

    /**
     * Gives a key that exists a deadline, and propagates that as an absolute time, or as the deletion that it came to.
     */
    public static void apply(Call call, Bytes key, long deadline) {

        call.db().expireAt(key, deadline);
        if (!call.db().isDue(deadline)) {
            call.propagateAs("PEXPIREAT", key, deadline);
        } else {
            call.propagateAs("DEL", key);
        }
    }

    public static CommandException invalid(Command command) {
        return CommandException.of("invalid expire time in '" + command.name() + "' command");
    }
}
