package dev.thaw.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Unchecked;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.Test;

class ArchiveTest extends BackupFixture {
    private static final Map<String, byte[]> DATA_DIRECTORY = new TreeMap<>(Map.of(
            "./var/redis/dump.rdb", snapshot("stale=1"),
            "./var/redis/._dump.rdb", new byte[] {0, 5, 22, 7},
            "./var/redis/aof/a.aof.manifest", MANIFEST.getBytes(UTF_8),
            "./var/redis/aof/a.aof.1.base.rdb", base("a=1"),
            "./var/redis/aof/a.aof.1.incr.aof", commands("SET b 2")));

    @Test
    void aTarOrZipIsReadAsTheFolderThatItHolds() {
        for (byte[] archive :
                List.of(tar(DATA_DIRECTORY), zip(DATA_DIRECTORY), tar(Map.of("inner.zip", zip(DATA_DIRECTORY))))) {
            assertThat(keysOf(export(put("backup", archive)))).containsExactly("a=1", "b=2");
            assertThat(keysOf(runWithInput(archive, "export", "-"))).containsExactly("a=1", "b=2");
        }
    }

    @Test
    void noEntryIsWrittenUnderItsOwnNameNorPrintedAsItIs() {
        Path escape = directory.resolve("escaped.rdb");
        Path archive = put(
                "in/evil.tar", tar(Map.of(escape.toString(), snapshot("a=1"), "../\u001b[2J.rdb", snapshot("b=2"))));

        Outcome outcome = export(archive);

        assertThat(keysOf(outcome)).containsExactly("a=1", "b=2");
        assertThat(outcome.messages()).doesNotContain("\u001b");
        assertThat(directory.toFile().list()).containsExactly("in");
    }

    @Test
    void anArchiveThatIsCutAnywhereIsRefused() {
        Map<String, byte[]> shards = new TreeMap<>(Map.of("1.rdb", snapshot("a=1"), "2.rdb", snapshot("b=2")));
        byte[] tar = tar(shards);
        byte[] zip = zip(shards);

        IntStream.of(512, 520, 1024, 1030, 1536, 2048)
                .forEach(cut -> export(put("cut", Arrays.copyOf(tar, cut))).failedWith(1, "cut short"));
        IntStream.range(4, zip.length)
                .forEach(cut -> export(put("cut", Arrays.copyOf(zip, cut))).failedWith(1, "cut short"));
    }

    @Test
    void joinedTarsAreNotTakenForTheFirstAlone() {
        export(put("two", joined(tar(Map.of("1.rdb", snapshot("a=1"))), tar(Map.of("2.rdb", snapshot("b=2"))))))
                .failedWith(1, "goes on after the end");
    }

    @Test
    void whatIsUnpackedIsBounded() {
        Path bomb = put("bomb.zip", zip(Map.of("dump.rdb", snapshot("a=1"), "padding", new byte[3 << 20])));

        export(bomb, "--unpack-limit", "1mb").failedWith(1, "passes the limit", "--unpack-limit");
        assertThat(keysOf(export(bomb, "--unpack-limit", "4mb"))).containsExactly("a=1");
    }

    @Test
    void archivesNestOnlySoDeep() {
        byte[] archive = snapshot("a=1");
        for (int depth = 0; depth < 4; depth++) {
            archive = zip(Map.of("inner", archive));
        }

        export(put("deep", archive)).failedWith(1, "inside 3 other archives");
    }

    static byte[] tar(Map<String, byte[]> entries) {
        return Unchecked.get(() -> {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (TarArchiveOutputStream out = new TarArchiveOutputStream(bytes, "UTF-8")) {
                out.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
                for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                    TarArchiveEntry header = new TarArchiveEntry(entry.getKey(), true);
                    header.setSize(entry.getValue().length);
                    out.putArchiveEntry(header);
                    out.write(entry.getValue());
                    out.closeArchiveEntry();
                }
            }
            return bytes.toByteArray();
        });
    }

    static byte[] zip(Map<String, byte[]> entries) {
        return Unchecked.get(() -> {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (ZipOutputStream out = new ZipOutputStream(bytes)) {
                for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                    out.putNextEntry(new ZipEntry(entry.getKey()));
                    out.write(entry.getValue());
                }
            }
            return bytes.toByteArray();
        });
    }
}
