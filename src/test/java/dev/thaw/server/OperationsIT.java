package dev.thaw.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.thaw.platform.Time;
import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.Certificates;
import dev.thaw.testing.Prerequisites;
import dev.thaw.testing.Programs;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.TestServers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OperationsIT {
    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"rsa:2048", "ec -pkeyopt ec_paramgen_curve:prime256v1"})
    void tlsLetsInOnlyThoseWhomItsAuthorityKnows(String algorithm) throws ServerException {
        Certificates own = Certificates.make(directory, "own", algorithm);
        int port = ServerProcess.freePort();
        try (Server server = TestServers.start(Time.system(), own.flags(port).toArray(String[]::new))) {
            assertThat(server.port()).isEqualTo(port);
            String cli = Prerequisites.program("redis-cli") + " -p " + port;
            String secure = cli + " --tls --cacert " + own.certificate();
            Certificates stranger = Certificates.make(directory, "stranger", algorithm);
            assertThat(Programs.run(
                            "sh",
                            "-c",
                            "head -c 3000000 /dev/zero | $0 -x SET k; $0 GET k | wc -c",
                            secure + " --cert " + own.certificate() + " --key " + own.key()))
                    .isEqualTo("OK\n3000001\n");
            for (String refused :
                    List.of(cli, secure, secure + " --cert " + stranger.certificate() + " --key " + stranger.key())) {
                assertThat(Programs.run("sh", "-c", "timeout 20 " + refused + " PING; echo $?"))
                        .doesNotContain("PONG")
                        .endsWith("1\n");
            }
        }
    }

    @Test
    void debiansConfigurationStartsItAndCanBeRewritten() throws IOException {
        Path stock = Path.of("/etc/redis/redis.conf");
        assumeTrue(Files.isReadable(stock), stock + " is not readable");
        Path file = Files.copy(stock, directory.resolve("redis.conf"));
        try (ServerProcess thaw = ServerProcess.thaw(directory, "redis.conf", "--dir", ".", "--logfile", "thaw.log");
                RespClient client = thaw.connect()) {
            List.of("SET k v", "SAVE", "ACL SETUSER ann on >secret", "CONFIG SET maxmemory 5mb", "CONFIG REWRITE")
                    .forEach(request -> client.expect(request, "+OK"));
        }
        assertThat(directory.resolve("thaw.log"))
                .content()
                .containsOnlyOnce("dynamic-hz")
                .containsOnlyOnce("WARN daemonize is ignored");
        assertThat(Files.getPosixFilePermissions(directory.resolve("dump.rdb")))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
        try (ServerProcess thaw = ServerProcess.thaw(directory, file.toString());
                RespClient client = thaw.connect()) {
            client.expect("GET k", "\"v\"");
            assertThat(client.info("maxmemory_human")).isEqualTo("5.00M");
            client.expect("AUTH ann secret", "+OK");
        }
    }

    @Test
    void theMetricsPortAnswersPrometheusAndProbes() throws ServerException {
        int port = ServerProcess.freePort();
        try (Server server = TestServers.serving(Path.of("examples/shop.rdb"), "--metrics-port", "" + port);
                RespClient client = new RespClient(server.port())) {
            client.call("GET missing");
            assertThat(get(port, "/metrics"))
                    .contains(
                            "thaw_keys{db=\"0\"} 18\n",
                            "thaw_misses_total 1\n",
                            "thaw_commands_total{command=\"get\"} 1\n",
                            "thaw_last_save_ok 1\n");
            assertThat(get(port, "/ready")).startsWith("HTTP/1.1 200");
            assertThat(get(port, "/")).startsWith("HTTP/1.1 404");
        }
    }

    private static String get(int port, String path) {
        try (RespClient http = new RespClient(port)) {
            http.sendRaw("GET " + path + " HTTP/1.1\r\nHost: x\r\n\r\n");
            return http.receiveRest();
        }
    }
}
