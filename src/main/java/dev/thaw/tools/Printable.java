package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import java.util.HexFormat;

/** Shows keys, which may hold any bytes, so that they cannot steer a terminal or pose as other keys. */
final class Printable {
    private Printable() {}

    /** Text stays text. A backslash is doubled, and bytes that are no visible text become {@code \xNN}. */
    static String of(Bytes bytes) {
        boolean isText = bytes.isUtf8();
        StringBuilder shown = new StringBuilder(bytes.length());
        (isText ? bytes.text() : bytes.latin1()).codePoints().forEach(character -> {
            if (character == '\\') {
                shown.append("\\\\");
            } else if (isVisible(character) && (isText || character < 0x80)) {
                shown.appendCodePoint(character);
            } else {
                shown.append(escaped(
                        isText
                                ? Bytes.of(Character.toString(character))
                                : Bytes.ofLatin1(Character.toString(character))));
            }
        });
        return shown.toString();
    }

    /** As {@link #of}, but cut short for a table or a message. */
    static String briefly(Bytes bytes) {
        String shown = of(bytes.length() > 4096 ? bytes.slice(0, 4096) : bytes);
        return shown.codePointCount(0, shown.length()) > 120
                ? shown.substring(0, shown.offsetByCodePoints(0, 117)) + "..."
                : shown;
    }

    static String escaped(Bytes bytes) {
        return HexFormat.of().withPrefix("\\x").formatHex(bytes.toSharedArray());
    }

    static boolean isVisible(int character) {
        int type = Character.getType(character);
        return type != Character.CONTROL
                && type != Character.FORMAT
                && type != Character.LINE_SEPARATOR
                && type != Character.PARAGRAPH_SEPARATOR;
    }
}
