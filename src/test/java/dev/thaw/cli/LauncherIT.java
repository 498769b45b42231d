package dev.thaw.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Prerequisites;
import dev.thaw.testing.Programs;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The real launcher and the real redis-cli, as a newcomer uses them. */
class LauncherIT {
    private static final String EXAMPLES = Path.of("examples").toAbsolutePath().toString();

    @TempDir
    Path directory;

    @Test
    void theReadmesSessionIsWhatRedisCliPrints() throws IOException {
        String cli = Prerequisites.program("redis-cli");
        Matcher exchange = Pattern.compile("^\\$ redis-cli (.*)\n((?:[^$`].*\n)+)", Pattern.MULTILINE)
                .matcher(Files.readString(Path.of("README.md")));
        try (ServerProcess thaw = ServerProcess.thaw(directory, "--dir", EXAMPLES, "--dbfilename", "shop.rdb")) {
            thaw.connect().close();
            assertThat(exchange.results())
                    .isNotEmpty()
                    .allSatisfy(found -> assertThat(Programs.run(
                                    "sh", "-c", cli + " --no-raw -p " + thaw.port() + " " + found.group(1)))
                            .isEqualTo(found.group(2)));
            assertThat(thaw.log())
                    .contains("written by Redis 7.0.15")
                    .containsPattern("Loaded 18 keys \\(0 expired\\) into 1 database in");
        }
    }

    @Test
    void itRunsThroughASymlinkFromAnyDirectoryAndStopsPolitely() throws IOException {
        Path link = Files.createSymbolicLink(directory.resolve("thaw"), ServerProcess.LAUNCHER);
        try (ServerProcess thaw = ServerProcess.start(
                        link.toString(), directory, Map.of("JAVA_OPTS", "-Xmx64m -XX:+UseSerialGC"), "--save", "");
                RespClient client = thaw.connect()) {
            assertThat(Long.parseLong(client.info("max_heap"))).isLessThanOrEqualTo(64L << 20);
            assertThat(client.info("process_id"))
                    .isEqualTo(String.valueOf(thaw.process().pid()));
            thaw.process().destroy();
            assertThat(thaw.awaitExit()).isZero();
            assertThat(thaw.log())
                    .contains("no snapshot at " + directory.toRealPath().resolve("dump.rdb"));
        }
    }

    @Test
    void aPoliteStopSavesAndASecondServerIsToldWhoHasTheFile() {
        try (ServerProcess thaw = ServerProcess.thaw(directory, "--dir", ".");
                RespClient client = thaw.connect()) {
            client.expect("SET k v", "+OK");
            try (ServerProcess second = ServerProcess.thaw(directory, "--dir", ".")) {
                assertThat(second.awaitExit()).isOne();
                assertThat(second.log())
                        .contains(
                                "is being written by process " + thaw.process().pid());
            }
            thaw.process().destroy();
            assertThat(thaw.awaitExit()).isZero();
        }
        assertThat(directory.toFile().list()).containsExactly("dump.rdb");
    }

    @Test
    void openShowsAFileReadOnlyAsItWas() {
        RdbBytes.version(9)
                .aux("ctime", "1000")
                .expiresAt(Instant.ofEpochSecond(1060))
                .stringKey("k", "v")
                .end()
                .writeTo(directory.resolve("old.rdb"));
        try (ServerProcess thaw = ServerProcess.thaw(directory, "open", "old.rdb");
                RespClient client = thaw.connect()) {
            client.expect("TTL k", ":60");
            assertThat(client.call("DEL k").toString()).startsWith("-READONLY");
        }
    }

    @Test
    void serveWarnsOfADaemonThatItWillNotBecome() {
        try (ServerProcess thaw = ServerProcess.thaw(directory, "serve", "--daemonize", "yes")) {
            thaw.connect().close();
            assertThat(thaw.log()).contains("WARN daemonize is ignored").doesNotContain("\033");
        }
    }

    @Test
    void aHugeDeclaredSizeIsRefusedInASmallHeap() {
        RdbBytes.version(11)
                .key(0, "k")
                .raw(0xC3)
                .lengths(2, 2_000_000_000)
                .raw(0, 'a')
                .end()
                .writeTo(directory.resolve("dump.rdb"));
        try (ServerProcess thaw =
                ServerProcess.start(ServerProcess.LAUNCHER.toString(), directory, Map.of("JAVA_OPTS", "-Xmx64m"))) {
            assertThat(thaw.awaitExit()).isOne();
            assertThat(thaw.log()).contains("in key \"k\": a compressed string misstates its size");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "--dri, x, did you mean --dir?",
        "--dir, missing, There is no directory",
        "--config, missing, There is no file",
        "--dbfilename, cut.rdb, is damaged at offset"
    })
    void aFailureToStartIsOneSentenceAndNoSuccess(String flag, String value, String message) {
        RdbBytes.version(11).stringKey("a", "1").writeTo(directory.resolve("cut.rdb"));
        try (ServerProcess thaw = ServerProcess.thaw(directory, flag, value)) {
            assertThat(thaw.awaitExit()).isOne();
            assertThat(thaw.log().lines().filter(line -> !line.contains(" INFO ") && !line.startsWith("Building")))
                    .singleElement()
                    .asString()
                    .contains(message);
        }
    }
}
