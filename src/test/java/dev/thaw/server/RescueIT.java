package dev.thaw.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.Thaw;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.TestEngine;
import java.nio.file.Path;
import java.util.List;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A server that cannot go on. */
class RescueIT {
    @TempDir
    Path directory;

    @Test
    void itWritesItsDataBesideTheSnapshotNamesTheFileAndExitsNonZero() {
        for (String rescued : List.of("dump.rdb.rescue", "dump.rdb.rescue.2")) {
            try (ServerProcess thaw = ServerProcess.thaw(directory, "--dir", ".", "--enable-debug-command", "yes");
                    RespClient client = thaw.connect()) {
                List.of("SET k saved", "SAVE", "SET k " + rescued).forEach(line -> client.expect(line, "+OK"));

                client.send("DEBUG PANIC");

                assertThat(thaw.awaitExit()).isEqualTo(1);
                assertThat(thaw.log()).containsPattern("rescued its data to .*" + rescued + "\\.\n");
            }
        }

        expectInSnapshot("dump.rdb", "saved");
        expectInSnapshot("dump.rdb.rescue", "dump.rdb.rescue");
        expectInSnapshot("dump.rdb.rescue.2", "dump.rdb.rescue.2");
    }

    @Test
    void soDoesAnEmbeddedOneWhoseActorSystemEndsUnderIt() {
        ActorTestKit host = ActorTestKit.create();
        try (Thaw thaw = Thaw.builder()
                        .actorSystem(host.system())
                        .set("dir", directory)
                        .start();
                RespClient client = new RespClient(thaw.port())) {
            client.expect("SET k v", "+OK");

            host.shutdownTestKit();

            expectInSnapshot("dump.rdb.rescue", "v");
        }
    }

    private void expectInSnapshot(String name, String value) {
        try (TestEngine engine =
                new TestEngine("--dbfilename", directory.resolve(name).toString(), "--save", "")) {
            engine.connect().expect("GET k", "\"" + value + "\"");
        }
    }
}
