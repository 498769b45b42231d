package dev.thaw.family.data.generic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.resp.Protocol;
import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.Comparison;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MigrateTest {
    @TempDir
    Path directory;

    @Test
    void keysMoveToRedisAndBackWithTheirExpiry() throws ServerException {
        try (Comparison servers = new Comparison(directory);
                Comparison.Pair both = servers.connect(Protocol.RESP2)) {
            RespClient thaw = both.thaw();
            String toRedis = "MIGRATE 127.0.0.1 " + both.redis().info("tcp_port");
            List.of("SET s v EX 1000", "RPUSH l a 1", "SADD t a", "HSET h f v", "ZADD z 1.5 a", "XADD x 1 f v")
                    .forEach(thaw::call);

            thaw.expect(toRedis + " nosuch 0 5000", "+NOKEY");
            thaw.expect(toRedis + " s 0 5000 COPY", "+OK");
            assertThat(thaw.call(toRedis + " l 0 5000 AUTH wrong").text())
                    .contains("Target instance replied with error");
            assertThat(thaw.call(toRedis + " \"\" 0 5000 KEYS s l t h z x").text())
                    .contains("BUSYKEY");
            thaw.expect("KEYS *", "[\"s\"]");

            both.redis()
                    .expect(
                            "MIGRATE 127.0.0.1 " + thaw.info("tcp_port") + " \"\" 0 5000 REPLACE KEYS s l t h z x",
                            "+OK");
            thaw.expect("LRANGE l 0 -1", "[\"a\", \"1\"]");
            thaw.expect("DBSIZE", ":6");
            assertThat(thaw.call("TTL s").number()).isBetween(900L, 1000L);
        }
    }

    @Test
    void aSilentTargetCostsTheTimeoutAndNoKey() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Session client = new TestEngine().connect();
            client.call("SET k v");

            client.expect(
                    "MIGRATE 127.0.0.1 " + silent.getLocalPort() + " k 0 20",
                    "-IOERR error or timeout reading to target instance");
            client.expect("EXISTS k", ":1");
        }
    }
}
