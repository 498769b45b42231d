package dev.thaw.family;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.platform.Time;
import dev.thaw.server.Server;
import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.Contents;
import dev.thaw.testing.Peer;
import dev.thaw.testing.RandomCommands;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.TestServers;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Commands that are newer than Redis 7.4 are propagated in ones that it has. Arrays, XNACK and what concerns idempotent producers have no such form. */
class NewerCommandsPropagationTest {
    @Test
    void aRedis74ReplicaKeepsTheSameData(@TempDir Path directory) throws ServerException {
        try (Server thaw = TestServers.start(Time.system());
                ServerProcess redis = Peer.REDIS_74.start(directory, "--replicaof", "127.0.0.1", "" + thaw.port());
                RespClient primary = new RespClient(thaw.port());
                RespClient replica = redis.connect()) {
            awaitReplica(primary);
            Stream.of(Peer.values())
                    .flatMap(peer -> RandomCommands.familiesOf(peer).stream())
                    .filter(family -> !family.matches(".*/(producers|arrays?)"))
                    .forEach(family -> {
                        primary.call("FLUSHALL");
                        RandomCommands commands = new RandomCommands(family, 1, false);
                        for (int step = 0; step < 1500; step++) {
                            commands.next().stream()
                                    .filter(line -> !line.startsWith("XNACK") && !line.startsWith("~"))
                                    .forEach(primary::call);
                        }
                        awaitReplica(primary);
                        Contents.assertSame(Contents.of(replica), Contents.of(primary));
                    });
            assertThat(replica.info("unexpected_error_replies")).isEqualTo("0");
        }
    }

    private static void awaitReplica(RespClient primary) {
        primary.expect("SET marker 1", "+OK");
        primary.expect("WAIT 1 20000", ":1");
    }
}
