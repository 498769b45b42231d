package old;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.typesafe.config.ConfigFactory;
import dev.thaw.Thaw;
import dev.thaw.ThawCluster;
import dev.thaw.junit.WithThaw;
import java.io.IOException;
import java.net.JarURLConnection;
import java.util.List;
import java.util.jar.JarEntry;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;

@WithThaw(snapshot = "visits.jsonl")
class OldLibrariesTest {
    static {
        System.setProperty("pekko.io.tcp.worker-dispatcher", "no-such-dispatcher");
        System.setProperty("pekko.extensions.0", "org.apache.pekko.serialization.SerializationExtension$");
    }

    @RepeatedTest(2)
    void theFixtureIsServed(Thaw redis) {
        assertEquals(42L, redis.call("INCR", "visits"));
        assertEquals("OK", redis.call("JSON.SET", "doc", "$", "{}"));
    }

    @Test
    @WithThaw(snapshot = "visits.jsonl", cluster = 1, replicas = 2)
    void aClusterFailsOver(ThawCluster redis) {
        redis.kill(redis.primaryOf("visits"));

        assertEquals(42L, redis.call("INCR", "visits"));
    }

    @Test
    void theProjectsOwnLibrariesAreUntouched() {
        ActorSystem<Void> system = ActorSystem.create(Behaviors.empty(), "own");
        system.terminate();

        assertEquals("1.0.3", ConfigFactory.load().getString("pekko.version"));
        assertEquals(7, system.settings().config().getInt("pekko.actor.default-dispatcher.throughput"));
        assertEquals("2.13.5", new ObjectMapper().version().toString());
    }

    @Test
    void theJarHoldsNothingUnderAnothersName() throws IOException {
        JarURLConnection jar =
                (JarURLConnection) Thaw.class.getResource("Thaw.class").openConnection();

        assertEquals(
                List.of(),
                jar.getJarFile().stream()
                        .filter(entry -> !entry.isDirectory())
                        .map(JarEntry::getName)
                        .filter(name -> !name.matches(
                                "dev/thaw/.*|META-INF/(MANIFEST.MF|spring.factories|.*(LICENSE|NOTICE|COPYING).*)"))
                        .toList());
    }
}
