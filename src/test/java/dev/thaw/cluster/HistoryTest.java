package dev.thaw.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.Thaw;
import dev.thaw.ThawCluster;
import dev.thaw.testing.Eventually;
import dev.thaw.testing.RespClient;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The checker finds what it is there to find. */
class HistoryTest {
    @Test
    void withTheLeaseSwitchedOffAPartitionMakesTwoWriters() {
        try (ThawCluster cluster =
                Thaw.builder().set("enable-debug-command", "yes").startCluster(1, 2)) {
            assertThat(violationsOfAPartition(cluster)).isEmpty();

            cluster.reset();
            cluster.primaries().get(0).call("DEBUG", "CLUSTER-IGNORE-LEASE");

            assertThat(violationsOfAPartition(cluster)).anyMatch(violation -> violation.startsWith("Two writers"));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "ACKNOWLEDGED, false, '', Lost",
        "CONFIRMED, true, '', Lost",
        "REFUSED, true, v, Refused",
        "CONFIRMED, true, v v, Written twice",
        "CONFIRMED, true, v w, Never written"
    })
    void aListThatContradictsTheAnswersIsAViolation(
            History.Outcome outcome, boolean isInOutage, String list, String violation) {
        History history = new History(
                List.of(new History.Write("a", "{t}", "{t}0", "v", 10, 20, outcome, 1)),
                isInOutage ? List.of(new History.Outage("a", 0, 30)) : List.of(),
                key -> list.isEmpty() ? List.of() : List.of(list.split(" ", -1)));

        assertThat(history.check().violations()).singleElement().asString().startsWith(violation);
    }

    private static List<String> violationsOfAPartition(ThawCluster cluster) {
        Thaw primary = cluster.primaries().get(0);
        Writers writers = new Writers(
                cluster.nodes().stream()
                        .collect(Collectors.toMap(node -> "" + node.port(), node -> () -> new RespClient(node.port()))),
                false);
        long from = System.nanoTime();
        try (writers) {
            cluster.partition(primary);
            int before = writers.writes().size();
            Eventually.holds(() -> assertThat(writers.writes()).hasSizeGreaterThan(before + 10 * Writers.TAGS));
        }
        cluster.heal();
        List<History.Outage> outage = List.of(new History.Outage("" + primary.port(), from, System.nanoTime()));
        return new History(
                        writers.writes(),
                        outage,
                        key -> ((List<?>) cluster.call("LRANGE", key, 0, -1))
                                .stream().map(Object::toString).toList())
                .check()
                .violations();
    }
}
