package dev.thaw.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.testing.Programs;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.ServerProcess;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Base64;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tools in a process of their own. */
class ToolsIT extends ToolFixture {
    // Of 1 KB each, so a collection is larger than the heap.
    private static final int ELEMENTS = 80_000;

    @Test
    void aListOf200MegabytesFitsInAHeapOf64() throws IOException {
        writeLarge(RdbType.LIST, 200_000);
        assertThat(shell("""
                export JAVA_OPTS=-Xmx64m
                "$thaw" check large.rdb
                "$thaw" info large.rdb
                "$thaw" export large.rdb --format resp | grep -c RPUSH
                "$thaw" export large.rdb | "$thaw" convert - --output again.rdb
                "$thaw" diff large.rdb again.rdb
                """)).contains("OK: 1 key", "200,000", "\n200\n", "Wrote 1 key");
    }

    @ParameterizedTest(name = "{1}")
    @CsvSource({"2, SADD, 80", "4, HSET, 80", "5, ZADD, 80", "15, XADD, 80000"})
    void soDoesAnyOtherCollection(int type, String command, int commands) throws IOException {
        writeLarge(type, ELEMENTS);
        assertThat(shell("""
                export JAVA_OPTS=-Xmx64m
                "$thaw" check large.rdb
                "$thaw" info large.rdb
                "$thaw" export large.rdb --format resp | grep -c '^%s.$'
                "$thaw" export large.rdb | wc -l
                "$thaw" export large.rdb --format csv
                "$thaw" diff large.rdb large.rdb
                """.formatted(command))).contains("OK: 1 key", "80,000", "\n" + commands + "\n1\n", ",80000,");
    }

    @ParameterizedTest
    @ValueSource(ints = {RdbType.SET, RdbType.HASH, RdbType.ZSET_2})
    void allButStreamsAreConvertedInThatHeapToo(int type) throws IOException {
        writeLarge(type, ELEMENTS);
        assertThat(shell("""
                export JAVA_OPTS=-Xmx64m
                "$thaw" convert large.rdb --output again.rdb
                "$thaw" diff large.rdb again.rdb
                """)).contains("Wrote 1 key");
    }

    @Test
    void aReaderThatLeavesEndsItQuietly() {
        file(
                "a.jsonl",
                IntStream.range(0, 50_000)
                        .mapToObj(i -> "{\"key\": " + i + ", \"value\": 1}\n")
                        .collect(Collectors.joining()));
        assertThat(shell("\"$thaw\" export a.jsonl | head -n 1 || echo $?"))
                .hasLineCount(2)
                .endsWith("141\n");
        assertThat(shell("\"$thaw\" export a.jsonl > /dev/full || echo $?"))
                .isEqualTo("Cannot write: No space left on device.\n1\n");
    }

    private void writeLarge(int type, int elements) throws IOException {
        Random random = new Random(1);
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(directory.resolve("large.rdb")))) {
            out.write(RdbBytes.version(9).key(type, "large").lengths(elements).bytes());
            for (int i = 1; i <= elements; i++) {
                byte[] noise = new byte[750];
                random.nextBytes(noise);
                String text = Base64.getEncoder().encodeToString(noise);
                RdbBytes element = switch (type) {
                    case RdbType.HASH -> new RdbBytes().strings("field " + i, text);
                    case RdbType.ZSET_2 -> new RdbBytes().strings(text).f64(random.nextInt(1000));
                    case RdbType.STREAM_LISTPACKS ->
                        new RdbBytes().lengths(16).streamId(i, 0).listpack(1, 0, 1, "f", 0, 2, 0, 0, text, 4);
                    default -> new RdbBytes().strings(text);
                };
                out.write(element.bytes());
            }
            if (type == RdbType.STREAM_LISTPACKS) { // length | last id | no groups
                out.write(new RdbBytes().lengths(elements, elements, 0, 0).bytes());
            }
            out.write(new RdbBytes().raw(0xFF).i64(0).bytes());
        }
    }

    private String shell(String script) {
        Programs.run(ServerProcess.LAUNCHER.toString(), "--version");
        return Programs.run(
                "bash",
                "-euo",
                "pipefail",
                "-c",
                "thaw=$0; cd \"$1\"; " + script,
                ServerProcess.LAUNCHER.toString(),
                directory.toString());
    }
}
