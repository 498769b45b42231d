package dev.thaw.family.data.support;

import dev.thaw.value.Deadline;

/** When a new deadline may replace the present one. Having none counts as the latest of all. */
public enum ExpiryCondition {
    NX,
    XX,
    GT,
    LT;

    public boolean allows(long present, long proposed) {
        boolean hasOne = present != Deadline.NONE;
        return switch (this) {
            case NX -> !hasOne;
            case XX -> hasOne;
            case GT -> hasOne && proposed > present;
            case LT -> !hasOne || proposed < present;
        };
    }
}
