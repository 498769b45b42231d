package dev.thaw.config;

/** A number of bytes, or a percentage of some other. */
public record Share(long amount, boolean isPercentage) {
    static final Syntax<Share> SYNTAX = Syntax.of(
            "BYTES|N%",
            text -> text.endsWith("%")
                    ? new Share(Syntax.parseLong(text.substring(0, text.length() - 1), 0, 100), true)
                    : new Share(Syntax.parseMemory(text), false),
            share -> share.amount + (share.isPercentage ? "%" : ""));

    public long of(long whole) {
        return isPercentage ? whole / 100 * amount : amount;
    }
}
