package dev.thaw.snapshot.spoilt;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What happens to snapshots in transit, each known by the start of the file. After the header of a sound one comes an
 * opcode, nearly always 0xFA, and soon a field name whose length is that of a line feed, 0x0A.
 */
enum Mishap {
    BYTES_REPLACED(
            Mishap.UTF8_MARK,
            Mishap.HEADER + "(?:\\xEF\\xBF\\xBD|\\??(?:\tredis|\r?\nvalkey)-ver)|\\x1F\\xEF\\xBF\\xBD",
            "a text decoder replaced or dropped bytes"),
    RECODED(
            Mishap.UTF8_MARK,
            Mishap.HEADER + "(?:\\xC3[\\xBA\\xBE\\xBF]|\\xC2\\xB7)|\\x1F(?:\\xC2\\x8B|\\xE2\\x80\\xB9)",
            "it was taken for text and converted to UTF-8"),
    UTF16_LITTLE_ENDIAN(
            "(?:\\xFF\\xFE)?", Mishap.WIDE_HEADER + "\\x00", "it was saved as UTF-16 text, as PowerShell's > does"),
    UTF16_BIG_ENDIAN("(?:\\xFE\\xFF)?", "\\x00" + Mishap.WIDE_HEADER, "it was saved as UTF-16 text"),
    LINE_ENDS(
            "",
            Mishap.HEADER + "(?:\\xFA[^\\xFE]{0,200}?)?\\xFA\r\n?(?:redis-bits|valkey-ver)",
            "its line ends were converted, as by Git or by FTP in text mode"),
    BASE64("\\s*+", "UkVESVMw|VkFMS0VZ|H4sIA|KLUv/", "it was encoded as base64"),
    // The first byte rules out a captured full sync and an AOF.
    MESSAGES_IN_FRONT(
            "(?![\n+$*#])[\t\r\n -~]*\n",
            Mishap.HEADER + "[\\xFA\\xFE]",
            "it has messages in front, as when redis-cli's are sent to the same file");

    private static final String HEADER = "(?:REDIS\\d{4}|VALKEY\\d{3})";
    private static final String WIDE_HEADER = "(?:R.E.D.I.S.0|V.A.L.K.E.Y)";
    private static final String UTF8_MARK = "(?:\\xEF\\xBB\\xBF)?";

    private final Pattern signature;
    private final String description;

    Mishap(String preface, String snapshot, String description) {
        this.signature = Pattern.compile(preface + "(?=" + snapshot + ")", Pattern.DOTALL);
        this.description = description;
    }

    /** Where the spoilt snapshot begins, if this is what happened to a file that starts so. */
    OptionalInt findIn(String start) {
        Matcher found = signature.matcher(start);
        return found.lookingAt() ? OptionalInt.of(found.end()) : OptionalInt.empty();
    }

    String description() {
        return description;
    }

    /** What to do when no repair can be proved. */
    String remedy(int begin) {
        return switch (this) {
            case BASE64 -> "decode it with base64 -d";
            case MESSAGES_IN_FRONT -> "cut them off with tail -c +" + (begin + 1);
            default -> "copy the original again, as a binary file";
        };
    }

    /** The ways of undoing it, the likeliest first. */
    List<Repair> repairs() {
        return switch (this) {
            case BYTES_REPLACED -> List.of();
            case RECODED -> fromText(UTF_8);
            case UTF16_LITTLE_ENDIAN -> fromText(UTF_16LE);
            case UTF16_BIG_ENDIAN -> fromText(UTF_16BE);
            case LINE_ENDS -> List.of(WithoutAddedReturns::new);
            case BASE64 -> List.of(Base64Decoded::new);
            case MESSAGES_IN_FRONT -> List.of(in -> in, WithoutAddedReturns::new);
        };
    }

    private static List<Repair> fromText(Charset saved) {
        return CodePageBytes.commonPages()
                .flatMap(page -> Stream.<Repair>of(
                        in -> new CodePageBytes(in, saved, page),
                        in -> new WithoutAddedReturns(new CodePageBytes(in, saved, page))))
                .toList();
    }
}
