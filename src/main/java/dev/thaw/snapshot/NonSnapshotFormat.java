package dev.thaw.snapshot;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.SnapshotException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Kinds of file that are mistaken for snapshots, recognised so that the error can say what the file is. */
enum NonSnapshotFormat {
    EMPTY("\\z", "empty", "check the copy or download that made it"),
    STUB(
            "(R(E(D(I(S\\d{0,3})?)?)?)?|V(A(L(K(E(Y\\d{0,2})?)?)?)?)?)\\z",
            "only the first few bytes of a header",
            "copy it again"),
    TAR(".{257}ustar", "a tar archive", "name it to open or --restore"),
    ZIP("PK[\\x03\\x05]", "a zip archive", "name it to open or --restore"),
    ZEROS(
            "\\x00++\\z",
            "zero-filled from its start, as a crash or an unfinished copy leaves a file",
            "get another copy"),
    VALKEY_WRAPPER("VCS", "a Valkey wrapper of an unknown kind", "save it again with rdbcompression yes"),
    LFS_POINTER("version https://git-lfs", "a Git LFS pointer", "fetch the real file with git lfs pull"),
    HTML(
            NonSnapshotFormat.TEXT + "(?i)<(!doctype html|html|head|body|!--)",
            "an HTML page",
            "download the file itself"),
    XML(NonSnapshotFormat.TEXT + "<[?\\w]", "an XML document", "download the file itself"),
    JSON(NonSnapshotFormat.TEXT + "\\[", "a JSON array", "name an RDB file, or JSON Lines"),
    COMMAND_LOG("(#TS:\\d+\r\n)?\\*\\d+\r\n\\$", "a log of Redis commands", "name it to open or --restore"),
    UNKNOWN("", "something that starts with neither REDIS nor VALKEY and a version", "check the path");

    // A byte-order mark and white space.
    private static final String TEXT = "(\\xEF\\xBB\\xBF)?\\s*";

    private final Pattern start;
    private final String description;
    private final String remedy;

    NonSnapshotFormat(String start, String description, String remedy) {
        this.start = Pattern.compile(start, Pattern.DOTALL);
        this.description = description;
        this.remedy = remedy;
    }

    static NonSnapshotFormat identify(Bytes start) {
        String text = start.latin1();
        return Stream.of(values())
                .filter(kind -> kind.start.matcher(text).lookingAt())
                .findFirst()
                .orElse(UNKNOWN);
    }

    SnapshotException refusal(Path file, boolean wrapped) {
        return new SnapshotException(
                file + " is not a snapshot: " + (wrapped ? "what it holds is " : "it is ") + description, remedy);
    }
}
