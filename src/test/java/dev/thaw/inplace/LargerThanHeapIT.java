package dev.thaw.inplace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LargerThanHeapIT {
    private static final Map<String, String> SMALL_HEAP = Map.of("JAVA_OPTS", "-Xmx64m");
    private static final int KEYS = 10_000;

    @Test
    void aSnapshotThatCannotBeLoadedIsServedInPlaceAndOneValueTooLargeIsOneError(@TempDir Path directory) {
        RdbBytes records = RdbBytes.version(11);
        IntStream.range(0, KEYS).forEach(i -> records.stringKey("k" + i, valueOf(i)));
        records.stringKey("huge", "h".repeat(70 << 20)).raw(0xFF).i64(0).writeTo(directory.resolve("dump.rdb"));
        String launcher = ServerProcess.LAUNCHER.toString();

        try (ServerProcess loading = ServerProcess.start(launcher, directory, SMALL_HEAP)) {
            assertThat(loading.awaitExit()).isEqualTo(1);
            assertThat(loading.log()).contains("does not fit", "--in-place yes");
        }
        try (ServerProcess opened = ServerProcess.start(launcher, directory, SMALL_HEAP, "open", "dump.rdb");
                RespClient client = opened.connect()) {
            assertThat(client.call("STRLEN huge").text()).startsWith("OOM");
            client.expect("TYPE huge", "+string");
            IntStream.range(0, KEYS)
                    .forEach(i -> assertThat(client.call("GET k" + i).text()).isEqualTo(valueOf(i)));
            assertThat(opened.log()).doesNotContain("\tat ");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"--appendonly yes", "--restore other.rdb", "open . --in-place no", "open appendonly.aof"})
    void aFirstValueThatIsTooLargeIsOneSentenceHoweverTheServerStarts(String start, @TempDir Path directory)
            throws IOException {
        Path dump = RdbBytes.version(11)
                .stringKey("huge", "h".repeat(70 << 20))
                .raw(0xFF)
                .i64(0)
                .writeTo(directory.resolve("dump.rdb"));
        Files.createLink(directory.resolve("appendonly.aof"), dump);
        Files.createLink(directory.resolve("other.rdb"), dump);

        try (ServerProcess server =
                ServerProcess.start(ServerProcess.LAUNCHER.toString(), directory, SMALL_HEAP, start.split(" ", -1))) {
            assertThat(server.awaitExit()).isEqualTo(1);
            assertThat(server.log()).contains("-Xmx").doesNotContain("\tat ");
        }
    }

    private static String valueOf(int key) {
        return String.valueOf(100_000_000 + key).repeat(900);
    }
}
