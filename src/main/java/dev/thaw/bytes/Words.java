package dev.thaw.bytes;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** The quoting that inline commands, redis-cli and configuration lines share. */
public final class Words {
    private static final String ESCAPED = "\n\r\t\b\007";
    private static final String ESCAPE_LETTERS = "nrtba";

    private final Bytes line;
    private final ByteArrayOutputStream word = new ByteArrayOutputStream();
    private int at;

    private Words(Bytes line) {
        this.line = line;
    }

    /** Splits a line at white space outside quotes. Empty if a quote is left open or runs into the next word. */
    public static Optional<List<Bytes>> split(Bytes line) {
        return new Words(line).readAll();
    }

    /** A printable ASCII form in double quotes, which {@link #split} reads back. */
    public static String quote(Bytes bytes) {
        StringBuilder quoted = new StringBuilder("\"");
        for (int i = 0; i < bytes.length(); i++) {
            char character = (char) bytes.at(i);
            int escape = ESCAPED.indexOf(character);
            if (character == '"' || character == '\\') {
                quoted.append('\\').append(character);
            } else if (escape >= 0) {
                quoted.append('\\').append(ESCAPE_LETTERS.charAt(escape));
            } else if (character < ' ' || character > '~') {
                quoted.append("\\x").append(HexFormat.of().toHexDigits((byte) character));
            } else {
                quoted.append(character);
            }
        }
        return quoted.append('"').toString();
    }

    private Optional<List<Bytes>> readAll() {
        List<Bytes> words = new ArrayList<>();
        while (at < line.length()) {
            if (atGap()) {
                at++;
            } else if (readWord()) {
                words.add(Bytes.wrap(word.toByteArray()));
                word.reset();
            } else {
                return Optional.empty();
            }
        }
        return Optional.of(words);
    }

    private boolean readWord() {
        while (!atGap()) {
            int character = line.at(at++);
            if (character == '"' || character == '\'') {
                return readQuoted(character) && atGap();
            }
            word.write(character);
        }
        return true;
    }

    private boolean readQuoted(int quote) {
        while (at < line.length()) {
            int character = line.at(at++);
            if (character == quote) {
                return true;
            }
            boolean escapes = character == '\\' && at < line.length() && (quote == '"' || line.at(at) == quote);
            word.write(escapes ? readEscape() : character);
        }
        return false;
    }

    private int readEscape() {
        int letter = line.at(at++);
        if (letter == 'x'
                && at + 1 < line.length()
                && HexFormat.isHexDigit(line.at(at))
                && HexFormat.isHexDigit(line.at(at + 1))) {
            at += 2;
            return HexFormat.fromHexDigits(line.slice(at - 2, at).latin1());
        }
        int escape = ESCAPE_LETTERS.indexOf(letter);
        return escape >= 0 ? ESCAPED.charAt(escape) : letter;
    }

    private boolean atGap() {
        return at == line.length() || " \t\n\r\f\013".indexOf(line.at(at)) >= 0;
    }
}
