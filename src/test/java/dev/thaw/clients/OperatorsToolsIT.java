package dev.thaw.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.Thaw;
import dev.thaw.junit.WithThaw;
import dev.thaw.testing.Eventually;
import dev.thaw.testing.Prerequisites;
import dev.thaw.testing.Programs;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@WithThaw(snapshot = "examples/shop.rdb")
class OperatorsToolsIT {
    @ParameterizedTest
    @CsvSource(
            delimiter = '@',
            value = {
                "$cli --scan --pattern 'shop:*' @ shop:name",
                "$cli --bigkeys @ Sampled 18 keys",
                "$cli --memkeys @ Biggest stream found",
                "printf 'SET a 1\\r\\nINCR a\\r\\n' | $cli --pipe @ errors: 0, replies: 2",
                "timeout 1 stdbuf -oL $cli --stat -i 0.1 | head -n 3 @ '18  '",
                "(sleep 1; printf 'hsetnx '; sleep 1; printf '\\025quit\\r') | TERM=xterm script -qc \"stty cols 100; $cli\" /dev/null @ key field value"
            })
    void redisCli(String script, String expected, Thaw thaw) {
        String cli = Prerequisites.program("redis-cli") + " -p " + thaw.port();
        assertThat(Programs.run("sh", "-c", "export REDISCLI_HISTFILE=/dev/null; " + script.replace("$cli", cli)))
                .contains(expected);
    }

    @Test
    void redisBenchmarksOwnTests(Thaw thaw) {
        assertThat(Programs.run(
                        Prerequisites.program("redis-benchmark"), "-p", "" + thaw.port(), "-n", "1000", "--csv"))
                .contains("PING_INLINE", "MSET")
                .doesNotContainIgnoringCase("error")
                .doesNotContain("WARNING");
    }

    @Test
    void thePrometheusExporter(Thaw thaw, @TempDir Path directory) throws IOException {
        String address = "127.0.0.1:" + ServerProcess.freePort();
        Path log = directory.resolve("log");
        Process exporter = new ProcessBuilder(
                        Prerequisites.program("prometheus-redis-exporter"),
                        "-redis.addr",
                        thaw.uri().toString(),
                        "-web.listen-address",
                        address,
                        "-check-keys",
                        "shop:*")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            Eventually.holds(() -> {
                try (InputStream page =
                        URI.create("http://" + address + "/metrics").toURL().openStream()) {
                    assertThat(page)
                            .asString(UTF_8)
                            .contains(
                                    "redis_up 1",
                                    "redis_db_keys{db=\"db0\"} 18",
                                    "redis_exporter_last_scrape_error{err=\"\"} 0",
                                    "redis_commands_total");
                }
            });
            assertThat(log).content().doesNotContain("level=error", "level=warn");
        } finally {
            exporter.destroyForcibly();
        }
    }
}
