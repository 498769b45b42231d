package dev.thaw.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.Unchecked;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills a real server at random moments, during saves and rewrites too. {@code -Drounds=N} runs it for longer. */
class CrashIT {
    private static final int ROUNDS = Integer.getInteger("rounds", 20);
    private static final int WRITERS = 3;
    private static final int BALLAST = 30_000;

    private final Random random = new Random(1);
    private final AtomicLongArray acknowledged = new AtomicLongArray(WRITERS);

    @TempDir
    Path directory;

    @Test
    void noAcknowledgedWriteIsMissingUnderAlways() throws SnapshotException {
        RdbBytes ballast = RdbBytes.version(9);
        IntStream.range(0, BALLAST).forEach(i -> ballast.stringKey("ballast" + i, "v"));
        ballast.end().writeTo(directory.resolve("dump.rdb"));

        for (int round = 0; round <= ROUNDS; round++) {
            try (ServerProcess thaw = ServerProcess.thaw(directory, "--appendonly", "yes", "--appendfsync", "always");
                    RespClient client = thaw.connect()) {
                verify(client, thaw.log());
                List<CompletableFuture<Void>> writers = IntStream.range(0, WRITERS)
                        .mapToObj(writer -> CompletableFuture.runAsync(
                                () -> writeUntilCutOff(thaw.port(), writer), task -> new Thread(task).start()))
                        .toList();
                for (int steps = random.nextInt(300); steps > 0; steps--) {
                    client.call(random.nextInt(20) > 0 ? "PING" : random.nextBoolean() ? "BGSAVE" : "BGREWRITEAOF");
                }
                thaw.process().destroyForcibly();
                writers.forEach(CompletableFuture::join);
            }
            assertThat(keysInSnapshot()).isGreaterThanOrEqualTo(BALLAST);
        }
        assertThat(acknowledged.get(0)).isPositive();
    }

    private void verify(RespClient client, String log) {
        for (int writer = 0; writer < WRITERS; writer++) {
            long length = client.call("LLEN list" + writer).number();
            assertThat(length).as(log).isBetween(acknowledged.get(writer), acknowledged.get(writer) + 1);
            client.expect("INCRBY count" + writer + " 0", ":" + length);
            acknowledged.set(writer, length);
        }
        assertThat(client.call("DBSIZE").number()).isGreaterThan(BALLAST);
    }

    private void writeUntilCutOff(int port, int writer) {
        try (RespClient client = new RespClient(port)) {
            while (true) {
                List.of("MULTI", "RPUSH list" + writer + " x", "INCR count" + writer)
                        .forEach(client::call);
                acknowledged.set(writer, client.call("EXEC").get(0).number());
            }
        } catch (IllegalStateException killed) {
            // The connection has gone with the server.
        }
    }

    private long keysInSnapshot() throws SnapshotException {
        try (Snapshot snapshot = Snapshot.open(directory.resolve("dump.rdb"), true)) {
            return Stream.generate(() -> Unchecked.get(snapshot::next))
                    .takeWhile(Optional::isPresent)
                    .count();
        }
    }
}
