package dev.thaw.backup;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Flag;
import dev.thaw.family.Catalog;
import dev.thaw.persistence.AofFiles;
import dev.thaw.snapshot.SnapshotSource;
import dev.thaw.snapshot.SourceForm;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a file is to a backup. Content decides; a name counts only where the content is unreadable or could be either. */
enum FileKind {
    SNAPSHOT,
    JSON_LINES,
    /** A snapshot that commands may follow: an AOF's base, or a whole AOF with a preamble. */
    PREAMBLE,
    COMMANDS,
    TYPED_COMMANDS,
    MANIFEST,
    ARCHIVE,
    UNKNOWN;

    private static final String COMMENTS = "(?:\\xEF\\xBB\\xBF)?(?:\\s|#[^\\n]*+)*+";
    private static final Pattern MANIFEST_LINE =
            Pattern.compile(COMMENTS + "(?=.*\\bseq \\d)(?=.*\\btype [bih])(?=.*\\bfile \\S)(file|seq|type) ");
    private static final Pattern FIRST_WORD = Pattern.compile(COMMENTS + "([A-Za-z][\\w.-]*)([ \\t\\r\\n]|\\z)");
    // An aux field whose value is the integer 1.
    private static final Pattern PART_OF_AOF = Pattern.compile("aof-(preamble|base)(\\xC0\\x01|\\x011)");
    private static final Pattern AOF_NAME = Pattern.compile(".*\\.aof(\\.(gz|zst|lz4|xz|bz2))?");

    static FileKind of(SnapshotSource file, SourceForm form) {
        String start = form.start().latin1();
        return switch (form.kind()) {
            case RDB -> PART_OF_AOF.matcher(start).find() || hasNameOfAof(file) ? PREAMBLE : SNAPSHOT;
            case JSON_LINES -> JSON_LINES;
            case TAR, ZIP -> ARCHIVE;
            case OTHER -> ofText(file, form.start());
        };
    }

    static boolean hasNameOfAof(SnapshotSource file) {
        return AOF_NAME.matcher(file.fileName()).matches();
    }

    private static FileKind ofText(SnapshotSource file, Bytes start) {
        if (MANIFEST_LINE.matcher(start.latin1()).lookingAt() || file.fileName().endsWith(".aof.manifest")) {
            return MANIFEST;
        }
        Matcher word = FIRST_WORD.matcher(start.latin1());
        if (word.lookingAt() && opensCommands(word.group(1))) {
            return TYPED_COMMANDS;
        }
        boolean isResp = AofFiles.isResp(start) && start.latin1().matches("(?s).*(\\n\\$\\d|#TS:).*");
        return isResp || hasNameOfAof(file) ? COMMANDS : UNKNOWN;
    }

    // Many a text starts with "Hello" or "Get", so only what would begin a list of changes counts.
    private static boolean opensCommands(String word) {
        return word.matches("(?i)select|multi|function|eval|ping")
                || Catalog.COMMANDS
                        .named(Bytes.of(word))
                        .filter(command -> command.has(Flag.WRITE))
                        .isPresent();
    }
}
