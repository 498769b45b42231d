package dev.thaw.server.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.bytes.Bytes;
import dev.thaw.platform.Time;
import dev.thaw.server.Server;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.TestServers;
import dev.thaw.testing.Unchecked;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ConnectionTest {
    @AutoClose
    private final Server server = Unchecked.get(() -> TestServers.start(Time.system()));

    @AutoClose
    private final RespClient client = new RespClient(server.port());

    @Test
    void whatWasSentBeforeTheEndOfInputIsAnswered() {
        client.sendRaw("SET foo 1\r\nKEYS \"*\"\r\nKEYS \"f*\"\r\n*1\r\n$4\r\nPI");
        client.endInput();
        assertThat(client.receiveRest()).isEqualTo("+OK\r\n" + "*1\r\n$3\r\nfoo\r\n".repeat(2));
    }

    @Test
    void aWholePipelineCanBeWrittenBeforeAnyOfItIsRead() {
        String echo = RespClient.encode(List.of(Bytes.of("ECHO"), Bytes.of("x".repeat(1000))))
                .latin1();
        client.sendRaw(echo.repeat(40_000)); // Far more, both ways, than the sockets' buffers hold.
        client.endInput();
        assertThat(client.receiveRest().length()).isEqualTo(40_000 * 1009);
    }

    @Test
    void aPipelineOnOneLargeCollectionIsAnsweredInOrder() {
        IntStream.range(0, 1000).forEach(i -> client.expect("SADD s m" + i, ":1"));
        client.sendRaw("SADD s m7\r\nSADD s new\r\nSCARD s\r\nSREM s m7\r\nDEL s\r\nSISMEMBER s new\r\n");
        client.endInput();
        assertThat(client.receiveRest()).isEqualTo(":0\r\n:1\r\n:1001\r\n:1\r\n:1\r\n:0\r\n");
    }

    @Test
    void aLargeBinaryValueComesBackUnchanged() {
        byte[] value = new byte[20_000_000];
        new Random(1).nextBytes(value);
        client.send(List.of(Bytes.of("SET"), Bytes.of("k"), Bytes.wrap(value)));
        client.expectNext("+OK");
        assertThat(client.call("GET k").content()).isEqualTo(Bytes.wrap(value));
    }

    @Test
    void aProtocolErrorComesAfterTheRepliesBeforeItAndEndsTheConnection() {
        client.sendRaw("PING\r\n*1\r\n$x\r\nPING\r\n");
        assertThat(client.receiveRest()).isEqualTo("+PONG\r\n-ERR Protocol error: invalid bulk length\r\n");
    }

    @Test
    void nothingRunsAfterQuit() {
        client.sendRaw("QUIT\r\nSET k v\r\n");
        assertThat(client.receiveRest()).isEqualTo("+OK\r\n");
        try (RespClient other = new RespClient(server.port())) {
            other.expect("EXISTS k", ":0");
            assertThat(other.info("connected_clients")).isEqualTo("1");
        }
    }

    @Test
    void aPortInUseIsExplained() {
        assertThatThrownBy(() -> TestServers.start(Time.system(), "--port", String.valueOf(server.port())))
                .hasMessageContainingAll("Port " + server.port(), "in use", "--port");
    }
}
