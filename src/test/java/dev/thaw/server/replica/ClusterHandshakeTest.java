package dev.thaw.server.replica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.config.Settings;
import dev.thaw.replication.PrimaryState;
import java.io.IOException;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ClusterHandshakeTest {
    @Test
    void aReplicaInAClusterAsksNoDataOfAServerThatDoesNotConfirmItsId() throws IOException {
        Handshake handshake = new Handshake(
                new PrimaryState.SyncRequest(new Settings(), Optional.empty(), false, Optional.of("primary-id")),
                new ValkeyDetector());
        handshake.onReply("+PONG");
        handshake.onReply("+OK");

        assertThat(UTF_8.decode(handshake.request()).toString()).contains("cluster-node", "primary-id");
        assertThatThrownBy(() -> handshake.onReply("-ERR Unrecognized REPLCONF option"))
                .hasMessageContaining("is not the node");
    }
}
