package dev.thaw.bytes;

/**
 * A pattern in Redis's glob syntax: {@code *}, {@code ?}, {@code [a-z]}, {@code [^a]} and backslash escapes. Matching
 * only ever returns to the latest star, so it takes at most pattern length times text length.
 */
public final class Glob {
    public static final Glob ANY = of(Bytes.of("*"));

    private static final int MISMATCH = -1;

    private final Bytes pattern;

    private Glob(Bytes pattern) {
        this.pattern = pattern;
    }

    public static Glob of(Bytes pattern) {
        return new Glob(pattern);
    }

    public boolean matches(Bytes text) {
        if (text.isEmpty()) {
            return pattern.isEmpty() || pattern.is("*"); // In Redis "**" does not match the empty key.
        }
        int at = 0;
        int textAt = 0;
        int afterStar = MISMATCH;
        int textAtStar = 0;
        while (textAt < text.length()) {
            if (at < pattern.length() && pattern.at(at) == '*') {
                afterStar = ++at;
                textAtStar = textAt;
                if (at == pattern.length()) {
                    return true;
                }
                continue;
            }
            at = at < pattern.length() ? matchOne(at, text.at(textAt)) : MISMATCH;
            if (at != MISMATCH) {
                textAt++;
            } else if (afterStar != MISMATCH) {
                at = afterStar;
                textAt = ++textAtStar;
            } else {
                return false;
            }
        }
        while (at < pattern.length() && pattern.at(at) == '*') {
            at++;
        }
        return at == pattern.length();
    }

    /** Returns where the next item of the pattern starts, if the item at {@code at} takes this byte. */
    private int matchOne(int at, int character) {
        int item = pattern.at(at);
        if (item == '[') {
            return matchClass(at + 1, character);
        }
        if (item == '\\' && at + 1 < pattern.length()) {
            return pattern.at(at + 1) == character ? at + 2 : MISMATCH;
        }
        return item == '?' || item == character ? at + 1 : MISMATCH;
    }

    // Matches a character class such as {@code [a-z]}. One that is never closed runs to the end of the pattern.
    private int matchClass(int start, int character) {
        int end = pattern.length();
        boolean negated = start < end && pattern.at(start) == '^';
        boolean found = false;
        int at = negated ? start + 1 : start;
        while (at < end && pattern.at(at) != ']') {
            int item = pattern.at(at);
            if (item == '\\' && at + 1 < end) {
                found |= pattern.at(at + 1) == character;
                at += 2;
            } else if (at + 2 < end && pattern.at(at + 1) == '-') {
                int other = pattern.at(at + 2);
                found |= character >= Math.min(item, other) && character <= Math.max(item, other);
                at += 3;
            } else {
                found |= item == character;
                at++;
            }
        }
        return found != negated ? Math.min(at + 1, end) : MISMATCH;
    }
}
