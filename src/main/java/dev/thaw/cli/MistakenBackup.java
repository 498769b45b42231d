package dev.thaw.cli;

import dev.thaw.bytes.Bytes;
import dev.thaw.config.SettingsException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Notices a backup that was named where a configuration file goes, before advice meant for text can harm it. */
final class MistakenBackup {
    private static final int LOOK_AHEAD = 4096;
    private static final Pattern NAME =
            Pattern.compile("(?i).*\\.(rdb|aof|manifest|dfs|resp|jsonl|tar|tgz|zip|gz|zst|lz4|xz|bz2)");

    // An RDB header, RESP, an AOF's annotation or manifest, JSON Lines, or control characters in what is not UTF-16.
    private static final Pattern START = Pattern.compile(
            "REDIS\\d|VALKEY\\d|\\*\\d+\r?\n|#TS:\\d|file \\S+ seq \\d|\\{\\s*\"(db|key|function|script)\"|(?!\\xFF\\xFE|\\xFE\\xFF)[^\\x00-\\x08]*+[\\x00-\\x08]");

    private MistakenBackup() {}

    static void refuse(Path file) throws SettingsException {
        if (Files.isDirectory(file) || (Files.isRegularFile(file) && looksLikeBackup(file))) {
            String word = file.toString().matches("[\\w./:@+-]+")
                    ? file.toString()
                    : "'" + file.toString().replace("'", "'\\''") + "'";
            throw new SettingsException(file + (Files.isDirectory(file) ? " is a directory" : " looks like a backup")
                    + ", not a configuration file; to serve it read-only, run: " + Help.PROGRAM + " open " + word);
        }
    }

    private static boolean looksLikeBackup(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return NAME.matcher(file.toString()).matches()
                    || START.matcher(Bytes.wrap(in.readNBytes(LOOK_AHEAD)).latin1())
                            .lookingAt();
        } catch (IOException unreadable) {
            return false; // The reader of configuration files will say why.
        }
    }
}
