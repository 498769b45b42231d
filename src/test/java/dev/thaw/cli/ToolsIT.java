package dev.thaw.cli;

import static org.assertj.core.api.Assertions.assertThat;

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

/** The tools in a process of their own. */
class ToolsIT extends ToolFixture {
    @Test
    void aListOf200MegabytesFitsInAHeapOf64() throws IOException {
        Random random = new Random(1);
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(directory.resolve("list.rdb")))) {
            out.write(RdbBytes.version(9).key(1, "list").lengths(200_000).bytes());
            for (int i = 0; i < 200_000; i++) {
                byte[] element = new byte[750];
                random.nextBytes(element);
                out.write(new RdbBytes()
                        .string(Base64.getEncoder().encode(element))
                        .bytes());
            }
            out.write(new RdbBytes().raw(0xFF).i64(0).bytes());
        }
        assertThat(shell("""
                export JAVA_OPTS=-Xmx64m
                "$thaw" check list.rdb
                "$thaw" info list.rdb
                "$thaw" export list.rdb --format resp | grep -c RPUSH
                "$thaw" export list.rdb | "$thaw" convert - --output again.rdb
                "$thaw" diff list.rdb again.rdb
                """)).contains("OK: 1 key", "200,000", "\n200\n", "Wrote 1 key");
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
