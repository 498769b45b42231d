package dev.thaw.config;

/** A number of bytes, or a percentage of some other. */
public record SizeOrPercent(long amount, boolean isPercentage) {
    static final Syntax<SizeOrPercent> SYNTAX = Syntax.of(
            "BYTES|N%",
            text -> text.endsWith("%")
                    ? percentage(text.substring(0, text.length() - 1))
                    : new SizeOrPercent(Syntax.parseMemory(text), false),
            share -> share.amount + (share.isPercentage ? "%" : ""));

    private static SizeOrPercent percentage(String digits) {
        long percent = Syntax.parseLong(digits, 0, Long.MAX_VALUE);
        if (percent > 100) {
            throw new IllegalArgumentException("percentage argument must be less or equal to 100");
        }
        return new SizeOrPercent(percent, true);
    }

    public long of(long whole) {
        return isPercentage ? whole / 100 * amount : amount;
    }
}
