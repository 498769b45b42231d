package dev.thaw.inplace;

import dev.thaw.Thaw;
import dev.thaw.testing.Contents;
import dev.thaw.testing.ManualClock;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.RespClient;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.io.TempDir;

/** Embedded servers on one clock, which serve a backup either in place or from memory. */
abstract class InPlaceFixture {
    @TempDir
    Path directory;

    final ManualClock clock = new ManualClock();

    Thaw.Builder builder(Path backup, boolean inPlace) {
        return Thaw.builder()
                .snapshot(backup)
                .clock(clock)
                .set("in-place", inPlace ? "yes" : "no")
                .set("enable-debug-command", "yes");
    }

    Path write(RdbBytes records) {
        return records.end().writeTo(directory.resolve("dump.rdb"));
    }

    void serveInPlace(Path backup, BiConsumer<Thaw, RespClient> use) {
        try (Thaw server = builder(backup, true).start();
                RespClient client = new RespClient(server.port())) {
            use.accept(server, client);
        }
    }

    /** All that commands can see, and the numbers of keys and deadlines. */
    static List<Object> stateOf(Thaw server) {
        try (RespClient client = new RespClient(server.port())) {
            List<Object> state = new ArrayList<>();
            state.add(client.call("INFO keyspace").text().replaceAll("avg_ttl=\\d+", ""));
            state.add(client.call("DEBUG DIGEST").text());
            state.addAll(Contents.of(client));
            return state;
        }
    }

    /** What a load into memory makes of the server's save. */
    List<Object> stateAfterSaving(Thaw server) {
        Path saved = directory.resolve("saved.rdb");
        server.save(saved);
        try (Thaw loaded = builder(saved, false).start()) {
            return stateOf(loaded);
        }
    }
}
