package dev.thaw.family;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.resp.Protocol;
import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.Comparison;
import dev.thaw.testing.Contents;
import dev.thaw.testing.RandomCommands;
import dev.thaw.testing.Reply;
import dev.thaw.testing.RespClient;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random commands of each family go to Thaw and to a real Redis. Replies, notifications and final data must agree. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RandomComparisonTest {
    private static final int STEPS = Integer.getInteger("steps", 1500);
    private static final long SEED = Long.getLong("seed", 1);

    @AutoClose
    private Comparison servers;

    @BeforeAll
    void start(@TempDir Path directory) throws ServerException {
        servers = new Comparison(directory);
    }

    @ParameterizedTest
    @MethodSource("dev.thaw.testing.RandomCommands#families")
    void bothAgree(String family) {
        assertAgree(servers, family, true);
    }

    static void assertAgree(Comparison servers, String family, boolean garbles) {
        for (Protocol protocol : Protocol.values()) {
            try (Comparison.Pair listeners = servers.connect(Protocol.RESP2);
                    Comparison.Pair both = servers.connect(protocol)) {
                both.check("CONFIG SET notify-keyspace-events EA");
                listeners.check("PSUBSCRIBE *");
                RandomCommands commands =
                        new RandomCommands(family, SEED + protocol.number(), garbles && both.redisIsAsNewAsThaw());
                for (int step = 0; step < STEPS; step++) {
                    List<String> lines = commands.next();
                    lines.forEach(both::check);
                    assertThat(messagesTo(listeners.thaw()))
                            .as("events of %s", lines)
                            .isEqualTo(messagesTo(listeners.redis()));
                }
                assertThat(dataOf(both.thaw())).isNotEmpty().isEqualTo(dataOf(both.redis()));
            }
        }
    }

    // The times of deliveries differ, and so may the way in which a sparse HyperLogLog is cut into runs.
    private static List<String> dataOf(RespClient server) {
        server.call("HELLO 2");
        return Contents.of(server).stream()
                .map(key ->
                        key.toString().replaceAll("\\b[12]\\d{12}\\b", "TIME").replaceAll("\"SFlMTAE[^\"]*", "SPARSE"))
                .toList();
    }

    private static List<String> messagesTo(RespClient subscriber) {
        subscriber.send("PING");
        return Stream.generate(subscriber::receive)
                .takeWhile(message -> message.items().size() == 4)
                .map(Reply::toString)
                .toList();
    }
}
