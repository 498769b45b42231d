package dev.thaw.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** One fault of each kind. {@code -Dfaults=N}, {@code -Dseed=N} and {@code -DnodeTimeout=MILLIS} vary the run. */
class FaultsIT {
    @Test
    void noSlotHasTwoWritersAndOnlyUnconfirmedWritesOfAFailedNodeAreLost(
            @TempDir(cleanup = CleanupMode.ON_SUCCESS) Path directory) throws IOException, InterruptedException {
        boolean isBridged = Network.canBeBridged();
        if (!isBridged) {
            System.err.println(
                    "Leaving out partitions, as this machine allows no network namespaces or lacks iproute2.");
        }
        List<String> command = new ArrayList<>(isBridged ? Network.ISOLATED : List.of());
        command.addAll(List.of(
                Path.of(System.getProperty("java.home"), "bin/java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-DnodeTimeout=" + ThawNodes.NODE_TIMEOUT.toMillis(),
                "-cp",
                System.getProperty("java.class.path"),
                FaultRun.class.getName(),
                directory.toString(),
                System.getProperty("seed", "1"),
                System.getProperty("faults", "10"),
                isBridged ? "bridged" : "loopback"));
        Process run = new ProcessBuilder(command).redirectErrorStream(true).start();
        run.inputReader(UTF_8).lines().forEach(System.out::println);

        assertThat(run.waitFor())
                .as("the run, whose nodes' logs are in %s", directory)
                .isZero();
    }
}
