package dev.thaw.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.Contents;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.TestServers;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShopExampleTest {
    @TempDir
    Path directory;

    @Test
    void thawAndRedisFindTheSameInTheExample() throws Exception {
        Path shop = Files.copy(Path.of("examples/shop.rdb"), directory.resolve("dump.rdb"));
        try (ServerProcess redis = ServerProcess.redis(directory);
                RespClient theirs = redis.connect();
                Server thaw = TestServers.serving(shop);
                RespClient ours = new RespClient(thaw.port())) {
            assertThat(Contents.of(ours)).isNotEmpty().isEqualTo(Contents.of(theirs));
        }
    }

    @Test
    void storedScriptsAndLibrariesAreKept() throws ServerException {
        Path file = RdbBytes.version(10)
                .aux("LUA", "return 1")
                .aux("unheard-of", "x")
                .raw(0xF5)
                .strings("#!lua name=a\n")
                .end()
                .writeTo(directory.resolve("scripts.rdb"));
        try (Server thaw = TestServers.serving(file);
                RespClient client = new RespClient(thaw.port())) {
            client.expect("SCRIPT EXISTS E0E1F9FABFC9D4800C877A703B823AC0578FF8DB 00", "[:1, :0]");
            assertThat(client.info("number_of_libraries")).isEqualTo("1");
        }
    }
}
