package dev.thaw.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.LittleEndian;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * The Jazzer target of archives, AOFs, manifests and joined snapshots. Whatever the bytes, a tool ends with an answer or
 * one sentence.
 */
public final class BackupFuzzer {
    // The replay of a script could loop for ever, as it would in any server.
    private static final Pattern SCRIPTS = Pattern.compile("(?i)eval|fcall|function");

    private BackupFuzzer() {}

    /** The first byte picks where the rest goes: in the open, or into a sound backup. */
    public static void fuzzerTestOneInput(byte[] data) {
        if (data.length == 0 || SCRIPTS.matcher(new String(data, ISO_8859_1)).find()) {
            return;
        }
        byte[] rest = Arrays.copyOfRange(data, 1, data.length);
        byte[] input = switch (data[0] & 7) {
            case 0 -> rest;
            case 1 -> BackupFixture.joined(BackupFixture.base("a=1"), rest);
            case 2 -> BackupFixture.joined(BackupFixture.commands("SET a 1"), rest);
            case 3 -> BackupFixture.joined("SET a 1\n".getBytes(ISO_8859_1), rest);
            case 4 -> ArchiveTest.tar(aofWith(rest));
            case 5 -> ArchiveTest.zip(Map.of(new String(rest, ISO_8859_1) + "x", BackupFixture.snapshot("a=1")));
            case 6 -> changed(ArchiveTest.tar(aofWith(BackupFixture.MANIFEST.getBytes(ISO_8859_1))), rest);
            default -> changed(ArchiveTest.zip(aofWith(BackupFixture.MANIFEST.getBytes(ISO_8859_1))), rest);
        };
        String winner = (data[0] & 8) == 0 ? "error" : "last";

        ToolFixture.Outcome outcome =
                ToolFixture.runWithInput(input, "check", "-", "--on-conflict", winner, "--unpack-limit", "8mb");

        assertThat(outcome.status() == 0 ? outcome.text() : outcome.messages()).hasLineCount(1);
    }

    private static Map<String, byte[]> aofWith(byte[] manifest) {
        return new TreeMap<>(Map.of(
                "a.aof.manifest", manifest,
                "a.aof.1.base.rdb", BackupFixture.base("a=1"),
                "a.aof.1.incr.aof", BackupFixture.commands("SET b 2")));
    }

    /** Each three bytes are a place, and what to put there. */
    private static byte[] changed(byte[] archive, byte[] changes) {
        for (int i = 0; i + 2 < changes.length; i += 3) {
            archive[(int) LittleEndian.getUnsigned(changes, i, 2) % archive.length] = changes[i + 2];
        }
        return archive;
    }
}
