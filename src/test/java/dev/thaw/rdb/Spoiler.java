package dev.thaw.rdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thaw.rdb.encoding.Compression;
import java.nio.charset.Charset;
import java.util.Base64;

/** Ways to spoil a file that lose nothing, each with the words that should name it. */
enum Spoiler {
    LATIN1_TO_UTF8("converted to UTF-8"),
    WINDOWS_1252_TO_UTF8_WITH_MARK("converted to UTF-8"),
    CONSOLE_TO_UTF8("converted to UTF-8"),
    POWERSHELL_437("UTF-16"),
    POWERSHELL_850_WITH_CRLF("UTF-16"),
    UTF16_BIG_ENDIAN("UTF-16"),
    LF_TO_CRLF("line ends were converted"),
    BASE64("base64"),
    BASE64_IN_LINES("base64"),
    BASE64_OF_GZIP("base64"),
    MESSAGES("messages in front"),
    MESSAGES_THROUGH_A_TERMINAL("messages in front");

    final String cause;

    Spoiler(String cause) {
        this.cause = cause;
    }

    byte[] spoil(byte[] sound) {
        String latin1 = new String(sound, ISO_8859_1);
        return switch (this) {
            case LATIN1_TO_UTF8 -> latin1.getBytes(UTF_8);
            case WINDOWS_1252_TO_UTF8_WITH_MARK -> ("\uFEFF" + decode(sound, "windows-1252")).getBytes(UTF_8);
            case CONSOLE_TO_UTF8 -> decode(sound, "IBM437").getBytes(UTF_8);
            case POWERSHELL_437 -> ("\uFEFF" + decode(sound, "IBM437")).getBytes(UTF_16LE);
            case POWERSHELL_850_WITH_CRLF ->
                crlf("\uFEFF" + decode(sound, "IBM850") + "\n").getBytes(UTF_16LE);
            case UTF16_BIG_ENDIAN -> latin1.getBytes(UTF_16BE);
            case LF_TO_CRLF -> crlf(latin1).getBytes(ISO_8859_1);
            case BASE64 -> Base64.getEncoder().encode(sound);
            case BASE64_IN_LINES -> Base64.getMimeEncoder().encode(sound);
            case BASE64_OF_GZIP -> BASE64.spoil(Compressors.compress(Compression.GZIP, sound));
            case MESSAGES ->
                ("SYNC sent to master\n" + latin1 + "Transfer finished with success.\n").getBytes(ISO_8859_1);
            case MESSAGES_THROUGH_A_TERMINAL -> LF_TO_CRLF.spoil(MESSAGES.spoil(sound));
        };
    }

    private static String crlf(String text) {
        return text.replace("\n", "\r\n");
    }

    /** As Windows decodes: an undefined byte becomes the code point of its number. */
    private static String decode(byte[] bytes, String page) {
        char[] text = new String(bytes, Charset.forName(page)).toCharArray();
        for (int i = 0; i < text.length; i++) {
            text[i] = text[i] == '\uFFFD' ? (char) (bytes[i] & 0xFF) : text[i];
        }
        return new String(text);
    }
}
