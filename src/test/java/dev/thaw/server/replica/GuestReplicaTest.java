package dev.thaw.server.replica;

import dev.thaw.server.Embedding;
import dev.thaw.server.Server;
import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.Eventually;
import dev.thaw.testing.ManualClock;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.TestServers;
import java.util.Optional;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class GuestReplicaTest {
    @AutoClose("shutdownTestKit")
    private final ActorTestKit host = ActorTestKit.create();

    @Test
    void aServerInAnApplicationsActorSystemFollowsAPrimary() throws ServerException {
        ManualClock clock = new ManualClock();
        try (Server primary = TestServers.start(clock.time());
                Server guest = Server.embed(
                        TestServers.settings(),
                        clock.time(),
                        new Embedding(Optional.empty(), Optional.of(host.system())));
                RespClient writer = new RespClient(primary.port());
                RespClient reader = new RespClient(guest.port())) {
            writer.call("SET before 1");
            reader.call("REPLICAOF 127.0.0.1 " + primary.port());
            Eventually.holds(() -> reader.expect("GET before", "\"1\""));
            writer.call("SET after 2");
            Eventually.holds(() -> reader.expect("GET after", "\"2\""));
        }
    }
}
