package dev.thaw.stress;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.stress.Node.Signal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Overloads a primary and its replica, and stops them at random. {@code -Dminutes=N} runs it for longer, and
 * {@code -Dseed=N} varies each client's choices; how the clients interleave is up to the machine.
 */
class StressIT {
    private static final Duration LENGTH = Duration.ofMinutes(Long.getLong("minutes", 0));
    private static final long SEED = Long.getLong("seed", 1);

    private final Dice dice = new Dice(SEED);
    private final List<Ledger> ledgers = Stream.of("first", "second", "third")
            .map(name -> new Ledger(name, dice.fork()))
            .toList();
    private final List<Worker> writers = Stream.<Worker>concat(
                    ledgers.stream(), Stream.of(Family.values()).map(family -> new Hoard(family, dice.fork())))
            .toList();
    private final List<Worker> everyone =
            Stream.concat(writers.stream(), Nuisances.all(dice).stream()).toList();

    @TempDir
    Path directory;

    @Test
    void noServerDiesNoAcknowledgedWriteIsLostAndAllCopiesAgree() {
        try (Deployment servers = new Deployment(directory, dice.fork())) {
            long end = System.nanoTime() + LENGTH.toNanos();
            try {
                live(servers, Signal.TERM, false);
                while (System.nanoTime() < end) {
                    live(servers, anySignal(), dice.oneIn(2));
                }
                live(servers, Signal.KILL, true);
            } catch (AssertionError | RuntimeException failure) {
                System.out.println(servers.logs());
                writers.forEach(System.out::println);
                throw failure;
            }
        }
        assertThat(ledgers).allMatch(ledger -> ledger.acknowledged() > 0);
        writers.forEach(System.out::println);
    }

    /** One life of the primary, up to the check of what it left. The signal comes under load, or once all is quiet. */
    private void live(Deployment servers, Signal signal, boolean endsQuietly) {
        System.out.printf(
                "Seed %d: a life that ends by %s %s%n", SEED, signal, endsQuietly ? "when quiet" : "under load");
        servers.attachReplica();
        servers.awaitSync();
        // The whole crowd tends to cost the replica its link, and then only its new snapshot would be compared.
        List<Worker> present = everyone.stream()
                .filter(worker -> !endsQuietly || worker instanceof Ledger || dice.oneIn(2))
                .toList();
        Crowd crowd = new Crowd(present, servers.primary().server());
        try {
            for (int ticks = 40 + dice.below(LENGTH.isZero() ? 20 : 160); ticks > 0 && !crowd.hasFailed(); ticks--) {
                dice.pause(400);
                servers.assertWell();
                if (dice.oneIn(150)) {
                    servers.restartReplica(anySignal());
                }
            }
        } finally {
            crowd.dismiss();
        }
        if (endsQuietly || crowd.hasFailed()) {
            crowd.await();
            checkWriters(servers.primary());
            servers.awaitReplica();
            Map<String, Long> held = assertEqualCopies(servers, "the replica");
            servers.stopPrimary(signal);
            restart(servers, signal);
            assertThat(Digest.of(servers.primary().server()))
                    .as("the replayed AOF")
                    .containsExactlyInAnyOrderEntriesOf(held);
        } else {
            servers.stopPrimary(signal);
            crowd.await();
            restart(servers, signal);
        }
    }

    private void restart(Deployment servers, Signal signal) {
        servers.restartPrimary();
        if (signal == Signal.TERM) {
            servers.restartReplicaFromSnapshot();
            servers.replica().awaitLoaded();
        }
        servers.primary().awaitLoaded();
        checkWriters(servers.primary());
        if (signal == Signal.TERM) {
            assertEqualCopies(servers, "the snapshot saved at the stop");
        }
        servers.assertWell();
    }

    private void checkWriters(Node node) {
        for (Worker writer : writers) {
            try (Wire wire = new Wire(node.server())) {
                writer.resume(wire);
            }
        }
    }

    private static Map<String, Long> assertEqualCopies(Deployment servers, String copy) {
        CompletableFuture<Map<String, Long>> other =
                CompletableFuture.supplyAsync(() -> Digest.of(servers.replica().server()));
        Map<String, Long> held = Digest.of(servers.primary().server());
        assertThat(other.join()).as(copy).containsExactlyInAnyOrderEntriesOf(held);
        return held;
    }

    private Signal anySignal() {
        return dice.pick(List.of(Signal.values()));
    }
}
