package dev.thaw.family.admin.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Peer;
import dev.thaw.testing.RandomCommands;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DebugCommandTest {
    private final Session thaw = new TestEngine("--enable-debug-command", "yes").connect();

    @TempDir
    Path directory;

    @Test
    void theDigestOfSeededRandomDataIsThatOfRedis() {
        try (ServerProcess peer = Peer.REDIS_74.start(directory, "--enable-debug-command", "yes");
                RespClient redis = peer.connect()) {
            for (String family : List.of("strings", "lists", "sets", "hashes", "sortedsets", "streams")) {
                RandomCommands commands = new RandomCommands(family, 1, false);
                List<String> lines = new ArrayList<>(List.of("SELECT " + family.length(), "FLUSHDB"));
                IntStream.range(0, 300).forEach(i -> lines.addAll(commands.next()));
                lines.addAll(List.of("HSET h a 1 b 2", "HEXPIREAT h 4102444800 FIELDS 1 a", "EXPIREAT h 4102444800"));
                lines.stream()
                        .map(line -> line.replaceFirst("^~ ", ""))
                        .forEach(line -> List.of(thaw, redis).forEach(server -> server.call(line)));

                for (String question : List.of("DEBUG DIGEST", "DEBUG DIGEST-VALUE k0 k1 k2 k3 h nosuch")) {
                    assertThat(thaw.call(question))
                            .as(family)
                            .hasToString(redis.call(question).toString());
                }
            }
        }
    }

    @Test
    void anErrorIsGivenBackAsItWasAskedFor() {
        thaw.expect("DEBUG ERROR \"TRYAGAIN later\"", "-TRYAGAIN later");
    }
}
