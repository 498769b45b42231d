package dev.thaw.lua.syntax;

import dev.thaw.lua.LuaError;
import dev.thaw.lua.Numbers;
import dev.thaw.memory.MemoryBudget;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A cursor over the tokens of a chunk. */
final class Lexer {
    static final String NAME = "<name>";
    static final String NUMBER = "<number>";
    static final String STRING = "<string>";
    static final String END = "<eof>";

    /**
     * @param kind one of the constants, or else the keyword or symbol itself
     * @param text as the source has it
     */
    record Token(String kind, String text, Object value, int line) {}

    private static final Set<String> KEYWORDS = Set.of(
            "and break do else elseif end false for function if in local nil not or repeat return then true until while"
                    .split(" ", -1));
    private static final List<String> LONG_SYMBOLS = List.of("...", "..", "==", "~=", "<=", ">=");
    private static final int MAX_NESTING = 200;
    private static final int MAX_QUOTED = 80;
    // About how many bytes the syntax tree keeps for one token.
    private static final int NODE_SIZE = 64;

    private final String source;
    private final String chunk;
    private final MemoryBudget budget;
    private int at;
    private int line = 1;
    private Token token;
    private @Nullable Token following;
    private int lastLine = 1;
    private int nesting;

    Lexer(String source, String chunk, MemoryBudget budget) {
        this.budget = budget;
        this.source = source;
        this.chunk = chunk;
        this.token = scan();
    }

    String chunk() {
        return chunk;
    }

    String kind() {
        return token.kind;
    }

    boolean is(String kind) {
        return token.kind.equals(kind);
    }

    boolean isFollowedBy(String kind) {
        following = following == null ? scan() : following;
        return following.kind.equals(kind);
    }

    int line() {
        return token.line;
    }

    /** The line of the token that was last taken. */
    int lastLine() {
        return lastLine;
    }

    Token take() {
        Token taken = token;
        lastLine = taken.line;
        token = following == null ? scan() : following;
        following = null;
        return taken;
    }

    boolean accept(String kind) {
        boolean matches = is(kind);
        if (matches) {
            take();
        }
        return matches;
    }

    Token expect(String kind) {
        if (!is(kind)) {
            throw error("'" + kind + "' expected");
        }
        return take();
    }

    void expectClosing(String kind, String opener, int openedAt) {
        if (!is(kind) && openedAt != line()) {
            throw error("'" + kind + "' expected (to close '" + opener + "' at line " + openedAt + ")");
        }
        expect(kind);
    }

    /** Parses something that may contain more of its kind, to a depth that the stack can bear. */
    <T> T nested(Supplier<T> part) {
        if (++nesting > MAX_NESTING) {
            throw new LuaError(chunk + ":" + line + ": chunk has too many syntax levels", "", true);
        }
        T result = part.get();
        nesting--;
        return result;
    }

    LuaError error(String problem) {
        return error(problem, token.text);
    }

    private LuaError error(String problem, String near) {
        return new LuaError(
                chunk + ":" + line + ": " + problem + " near '" + near.substring(0, Math.min(near.length(), MAX_QUOTED))
                        + "'",
                "",
                true);
    }

    private Token scan() {
        budget.reserve(NODE_SIZE);
        skipSpaceAndComments();
        int start = at;
        int first = peek(0);
        if (first < 0) {
            return new Token(END, END, END, line);
        }
        if (isDigit(first) || (first == '.' && isDigit(peek(1)))) {
            return scanNumber();
        }
        if (isWordCharacter(first)) {
            skipWhile(Lexer::isWordCharacter);
            String word = textFrom(start);
            return new Token(KEYWORDS.contains(word) ? word : NAME, word, word, line);
        }
        if (first == '"' || first == '\'' || longBracketLevel() >= 0) {
            String value = first == '[' ? scanLongText("string") : scanQuoted();
            return new Token(STRING, source.substring(start, Math.min(at, start + MAX_QUOTED)), value, line);
        }
        String symbol = LONG_SYMBOLS.stream()
                .filter(candidate -> source.startsWith(candidate, start))
                .findFirst()
                .orElse(source.substring(start, start + 1));
        at += symbol.length();
        return new Token(symbol, first < ' ' || first == 127 ? "char(" + first + ")" : symbol, symbol, line);
    }

    private void skipSpaceAndComments() {
        while (true) {
            if (source.startsWith("--", at)) {
                at += 2;
                if (longBracketLevel() >= 0) {
                    scanLongText("comment");
                } else {
                    skipWhile(next -> !isLineBreak(next));
                }
            } else if (peek(0) == ' ' || (peek(0) >= '\t' && peek(0) <= '\r')) {
                takeCharacter();
            } else {
                return;
            }
        }
    }

    private Token scanNumber() {
        int start = at;
        skipWhile(next -> isDigit(next) || next == '.');
        if ((peek(0) == 'e' || peek(0) == 'E') && (peek(1) == '+' || peek(1) == '-')) {
            at += 2;
        }
        skipWhile(Lexer::isWordCharacter);
        String text = textFrom(start);
        Double value = Numbers.parse(text);
        if (value == null) {
            throw error("malformed number", text);
        }
        return new Token(NUMBER, text, value, line);
    }

    private String scanQuoted() {
        char quote = source.charAt(at++);
        int end = at;
        while (end < source.length() && source.charAt(end) != quote) {
            end += source.charAt(end) == '\\' ? 2 : 1;
        }
        StringBuilder text = builderFor(end - at);
        while (peek(0) != quote) {
            if (peek(0) < 0 || isLineBreak(peek(0))) {
                throw error(
                        "unfinished string",
                        peek(0) < 0 ? END : quote + text.substring(0, Math.min(text.length(), MAX_QUOTED)));
            }
            char next = takeCharacter();
            int character = next == '\\' && peek(0) >= 0 ? scanEscape() : next;
            if (character > 255) {
                throw error(
                        "escape sequence too large", quote + text.substring(0, Math.min(text.length(), MAX_QUOTED)));
            }
            text.append((char) character);
        }
        at++;
        return text.toString();
    }

    private int scanEscape() {
        if (!isDigit(peek(0))) {
            char letter = takeCharacter();
            int known = "abfnrtv".indexOf(letter);
            return known < 0 ? letter : "\007\b\f\n\r\t\013".charAt(known);
        }
        int code = 0;
        for (int digits = 0; digits < 3 && isDigit(peek(0)); digits++) {
            code = 10 * code + takeCharacter() - '0';
        }
        return code;
    }

    /** The number of equals signs in an opening such as {@code [==[}, or -1 if none starts here. */
    private int longBracketLevel() {
        int level = 0;
        while (peek(0) == '[' && peek(level + 1) == '=') {
            level++;
        }
        return peek(0) == '[' && peek(level + 1) == '[' ? level : -1;
    }

    private String scanLongText(String what) {
        String closing = "]" + "=".repeat(longBracketLevel()) + "]";
        at += closing.length();
        if (isLineBreak(peek(0))) {
            takeCharacter();
        }
        int end = source.indexOf(closing, at);
        StringBuilder text = builderFor((end < 0 ? source.length() : end) - at);
        while (!source.startsWith(closing, at)) {
            if (peek(0) < 0) {
                throw error("unfinished long " + what, END);
            }
            text.append(takeCharacter());
        }
        at += closing.length();
        return text.toString();
    }

    private String textFrom(int start) {
        budget.reserve(at - start);
        return source.substring(start, at);
    }

    /** A builder for a token's text. The memory that it reserves includes the string that will be made of it. */
    private StringBuilder builderFor(int length) {
        budget.reserve(2L * length);
        return new StringBuilder(length);
    }

    /** Takes the next character. Any kind of line break comes as one {@code \n}. */
    private char takeCharacter() {
        char next = source.charAt(at++);
        if (!isLineBreak(next)) {
            return next;
        }
        at += isLineBreak(peek(0)) && peek(0) != next ? 1 : 0;
        line++;
        return '\n';
    }

    private void skipWhile(IntPredicate test) {
        while (peek(0) >= 0 && test.test(peek(0))) {
            at++;
        }
    }

    private int peek(int ahead) {
        return at + ahead < source.length() ? source.charAt(at + ahead) : -1;
    }

    private static boolean isLineBreak(int character) {
        return character == '\n' || character == '\r';
    }

    private static boolean isDigit(int character) {
        return character >= '0' && character <= '9';
    }

    private static boolean isWordCharacter(int character) {
        return character == '_' || (character >= 0 && character < 128 && Character.isLetterOrDigit(character));
    }
}
