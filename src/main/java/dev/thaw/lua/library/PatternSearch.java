package dev.thaw.lua.library;

import dev.thaw.lua.Lua;
import dev.thaw.lua.Values;
import java.util.HexFormat;

/** The search of one string with one Lua pattern, by backtracking. Every attempt is a step that the watchdog counts. */
final class PatternSearch {
    private static final int FAILED = -1;
    private static final int MAX_CAPTURES = 32;

    // Stands for the end of a capture that is still open.
    private static final int OPEN = -1;
    private static final int POSITION = -2;

    private final Lua lua;
    private final String text;
    private final String pattern;
    private final boolean anchored;
    private final int[] captureStarts = new int[MAX_CAPTURES];
    private final int[] captureEnds = new int[MAX_CAPTURES];
    private int captureCount;
    private int start;
    private int end;
    private int resumeAt;

    PatternSearch(Lua lua, String text, String pattern, boolean mayAnchor) {
        this.lua = lua;
        this.text = text;
        this.pattern = pattern;
        this.anchored = mayAnchor && pattern.startsWith("^");
    }

    boolean find(int from) {
        for (start = from; start <= text.length() && (start == from || !anchored); start++) {
            captureCount = 0;
            end = match(start, anchored ? 1 : 0);
            if (end != FAILED) {
                return true;
            }
        }
        return false;
    }

    boolean findNext() {
        boolean found = find(resumeAt);
        resumeAt = found && !anchored ? Math.max(end, start + 1) : text.length() + 1;
        return found;
    }

    int start() {
        return start;
    }

    int end() {
        return end;
    }

    String whole() {
        return ByteStrings.slice(lua, text, start, end);
    }

    Object[] captures() {
        Object[] captures = new Object[captureCount];
        for (int i = 0; i < captureCount; i++) {
            if (captureEnds[i] == OPEN) {
                throw lua.error("unfinished capture");
            }
            captures[i] = captureEnds[i] == POSITION
                    ? (Object) (captureStarts[i] + 1.0)
                    : ByteStrings.slice(lua, text, captureStarts[i], captureEnds[i]);
        }
        return captures;
    }

    Object[] capturesOrWhole() {
        return captureCount == 0 ? Values.of(whole()) : captures();
    }

    /** Where the match of the pattern from {@code item} on ends, if it starts at {@code at}. */
    private int match(int at, int item) {
        lua.step();
        if (at == FAILED || item == pattern.length()) {
            return at;
        }
        char symbol = pattern.charAt(item);
        int next = patternAt(item + 1);
        if (symbol == '(') {
            return openCapture(at, item, next == ')');
        }
        if (symbol == ')') {
            return closeCapture(at, item);
        }
        if (symbol == '$' && next < 0) {
            return at == text.length() ? at : FAILED;
        }
        if (symbol == '%' && next == 'b') {
            return match(afterBalanced(at, item + 2), item + 4);
        }
        if (symbol == '%' && next == 'f') {
            return matchFrontier(at, item + 2);
        }
        if (symbol == '%' && next >= '0' && next <= '9') {
            return match(afterRepeatOf(next - '1', at), item + 2);
        }
        return matchRepetition(at, item, endOfClass(item));
    }

    private int matchRepetition(int at, int item, int after) {
        int quantifier = patternAt(after);
        if (quantifier == '-') {
            for (int reach = at; ; reach++) {
                int result = match(reach, after + 1);
                if (result != FAILED || !takes(reach, item, after)) {
                    return result;
                }
            }
        }
        if (quantifier != '*' && quantifier != '+' && quantifier != '?') {
            return takes(at, item, after) ? match(at + 1, after) : FAILED;
        }
        int reach = at;
        while (takes(reach, item, after) && (quantifier != '?' || reach == at)) {
            reach++;
        }
        int result = FAILED;
        for (int least = quantifier == '+' ? at + 1 : at; result == FAILED && reach >= least; reach--) {
            result = match(reach, after + 1);
        }
        return result;
    }

    private int openCapture(int at, int item, boolean ofPosition) {
        if (captureCount == MAX_CAPTURES) {
            throw lua.error("too many captures");
        }
        captureStarts[captureCount] = at;
        captureEnds[captureCount++] = ofPosition ? POSITION : OPEN;
        int result = match(at, item + (ofPosition ? 2 : 1));
        captureCount -= result == FAILED ? 1 : 0;
        return result;
    }

    private int closeCapture(int at, int item) {
        for (int capture = captureCount - 1; capture >= 0; capture--) {
            if (captureEnds[capture] == OPEN) {
                captureEnds[capture] = at;
                int result = match(at, item + 1);
                captureEnds[capture] = result == FAILED ? OPEN : at;
                return result;
            }
        }
        throw lua.error("invalid pattern capture");
    }

    private int afterRepeatOf(int capture, int at) {
        if (capture < 0 || capture >= captureCount || captureEnds[capture] == OPEN) {
            throw lua.error("invalid capture index");
        }
        int length = captureEnds[capture] - captureStarts[capture];
        return length >= 0 && text.regionMatches(at, text, captureStarts[capture], length) ? at + length : FAILED;
    }

    private int afterBalanced(int at, int brackets) {
        if (brackets + 1 >= pattern.length()) {
            throw lua.error("unbalanced pattern");
        }
        int depth = textAt(at) == pattern.charAt(brackets) ? 1 : 0;
        for (int i = at + 1; depth > 0 && i < text.length(); i++) {
            depth += text.charAt(i) == pattern.charAt(brackets + 1)
                    ? -1
                    : text.charAt(i) == pattern.charAt(brackets) ? 1 : 0;
            if (depth == 0) {
                return i + 1;
            }
        }
        return FAILED;
    }

    private int matchFrontier(int at, int set) {
        if (patternAt(set) != '[') {
            throw lua.error("missing '[' after '%f' in pattern");
        }
        int after = endOfClass(set);
        return !isInSet(textAt(at - 1), set, after) && isInSet(textAt(at), set, after) ? match(at, after) : FAILED;
    }

    /** Where a single character, an escape or a set ends. */
    private int endOfClass(int item) {
        if (pattern.charAt(item) == '%' && item + 1 == pattern.length()) {
            throw lua.error("malformed pattern (ends with '%')");
        }
        if (pattern.charAt(item) != '[') {
            return item + (pattern.charAt(item) == '%' ? 2 : 1);
        }
        int at = item + (patternAt(item + 1) == '^' ? 2 : 1);
        do {
            if (at >= pattern.length()) {
                throw lua.error("malformed pattern (missing ']')");
            }
            at += pattern.charAt(at) == '%' ? 2 : 1;
        } while (patternAt(at) != ']');
        return at + 1;
    }

    private boolean takes(int at, int item, int after) {
        return at < text.length()
                && switch (pattern.charAt(item)) {
                    case '.' -> true;
                    case '%' -> isOfClass(text.charAt(at), pattern.charAt(item + 1));
                    case '[' -> isInSet(text.charAt(at), item, after);
                    default -> text.charAt(at) == pattern.charAt(item);
                };
    }

    private boolean isInSet(char character, int set, int after) {
        boolean negated = pattern.charAt(set + 1) == '^';
        boolean found = false;
        for (int at = set + (negated ? 2 : 1); !found && at < after - 1; at++) {
            if (pattern.charAt(at) == '%') {
                found = isOfClass(character, pattern.charAt(++at));
            } else if (pattern.charAt(at + 1) == '-' && at + 2 < after - 1) {
                found = character >= pattern.charAt(at) && character <= pattern.charAt(at + 2);
                at += 2;
            } else {
                found = character == pattern.charAt(at);
            }
        }
        return found != negated;
    }

    /**
     * Whether a character is of a class such as {@code %d}. A capital names the complement, and anything that names no
     * class stands for itself.
     */
    private static boolean isOfClass(char character, char name) {
        if ("acdlpsuwxzACDLPSUWXZ".indexOf(name) < 0) {
            return character == name;
        }
        boolean member = character < 128
                && switch (Character.toLowerCase(name)) {
                    case 'a' -> Character.isLetter(character);
                    case 'c' -> Character.isISOControl(character);
                    case 'd' -> Character.isDigit(character);
                    case 'l' -> Character.isLowerCase(character);
                    case 'p' -> character > ' ' && character < 127 && !Character.isLetterOrDigit(character);
                    case 's' -> character == ' ' || (character >= '\t' && character <= '\r');
                    case 'u' -> Character.isUpperCase(character);
                    case 'w' -> Character.isLetterOrDigit(character);
                    case 'x' -> HexFormat.isHexDigit(character);
                    default -> character == 0;
                };
        return member == Character.isLowerCase(name);
    }

    private int patternAt(int index) {
        return index < pattern.length() ? pattern.charAt(index) : -1;
    }

    private char textAt(int index) {
        return index >= 0 && index < text.length() ? text.charAt(index) : '\0';
    }
}
