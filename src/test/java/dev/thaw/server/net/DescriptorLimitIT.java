package dev.thaw.server.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.condition.OS.LINUX;

import dev.thaw.testing.Certificates;
import dev.thaw.testing.Eventually;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A server whose process may open 256 files. */
@EnabledOnOs(LINUX)
class DescriptorLimitIT {
    private final int tlsPort = ServerProcess.freePort();
    private final int metricsPort = ServerProcess.freePort();
    private final List<Socket> crowd = new ArrayList<>();

    @AutoClose
    private final ServerProcess thaw;

    @AutoClose
    private final RespClient regular;

    DescriptorLimitIT(@TempDir Path directory) {
        List<String> arguments = new ArrayList<>(
                List.of("-c", "ulimit -n 256 && exec \"$0\" \"$@\"", ServerProcess.LAUNCHER.toString()));
        arguments.addAll(Certificates.make(directory, "server", "RSA").flags(tlsPort));
        arguments.addAll(List.of("--metrics-port", String.valueOf(metricsPort)));
        thaw = ServerProcess.start("sh", directory, Map.of(), arguments.toArray(String[]::new));
        regular = thaw.connect();
    }

    @AfterEach
    void disperse() throws IOException {
        for (Socket socket : crowd) {
            socket.close();
        }
    }

    @Test
    void maxclientsIsLoweredToFitAndCannotBeRaisedAgain() {
        assertThat(thaw.log()).contains("maxclients is lowered from 10000 to 176");
        assertThat(regular.call("CONFIG SET maxclients 177").text()).endsWith("number of clients, try with 176");
        regular.expect("CONFIG SET maxclients 176", "+OK");
    }

    @Test
    void aClientPastTheLimitIsToldSo() throws IOException {
        gather(thaw.port());
        try (RespClient late = new RespClient(thaw.port())) {
            assertThat(late.receiveRest()).contains("max number of clients reached");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "TLS", "metrics"})
    void aCrowdOnAnyPortLeavesDescriptorsForFiles(String port) throws IOException {
        gather(Map.of("plain", thaw.port(), "TLS", tlsPort, "metrics", metricsPort)
                .get(port));
        if (!port.equals("metrics")) {
            Eventually.holds(
                    () -> assertThat(regular.info("rejected_connections")).isNotEqualTo("0"));
        }
        assertThat(regular.call("ACL GENPASS").text()).hasSize(64);
        regular.expect("SAVE", "+OK");
        regular.expect("CONFIG SET appendonly yes", "+OK");
        regular.expect("SET k v", "+OK");

        disperse();
        thaw.awaitPong();
        assertThat(thaw.log()).doesNotContain("Too many open files", "out of file descriptors");
    }

    private void gather(int port) throws IOException {
        for (int i = 0; i < 300; i++) {
            crowd.add(new Socket(InetAddress.getLoopbackAddress(), port));
        }
    }
}
