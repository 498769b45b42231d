package dev.thaw.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.ThawCluster;
import dev.thaw.testing.Eventually;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** What cluster mode costs: the slot check and the lease on a node that owns every slot, and the start of embedded nodes. */
final class Clustering {
    private static final int LATER_STARTS = 9;

    private Clustering() {}

    static void measure(Plan plan) {
        Table rates = new Table("Requests a second", plan.thaws());
        try (Fleet plain = Fleet.empty(plan.thaws());
                Fleet nodes = new Fleet(plan.thaws(), Clustering::startAsNode)) {
            for (Traffic traffic : List.of(
                    new Traffic(Workload.GET, 50, 1),
                    new Traffic(Workload.GET, 50, 16),
                    new Traffic(Workload.SET, 50, 16))) {
                Row alone = Row.rate(traffic.toString()).withoutRatios();
                Row checked = Row.rate(traffic + ", in cluster mode").against(alone);
                Requests requests = traffic.workload().requests();
                Stream.of(plain, nodes)
                        .forEach(fleet -> fleet.forEach((thaw, server) -> {
                            traffic.workload().prepare(server.port());
                            traffic.warmUp(thaw, server, requests);
                        }));
                plan.inRounds(2 * Traffic.ROUNDS, () -> {
                    plain.forEach((thaw, server) -> alone.add(
                            thaw, traffic.run(server, requests, Traffic.TURN).perSecond()));
                    nodes.forEach((thaw, server) -> checked.add(
                            thaw, traffic.run(server, requests, Traffic.TURN).perSecond()));
                });
                rates.print(alone);
                rates.print(checked);
            }
        }
        List<Double> millis = Stream.generate(Clustering::millisToStartThree)
                .limit(1 + LATER_STARTS)
                .toList();
        List<Double> later = millis.subList(1, millis.size());
        System.out.printf(
                Locale.ROOT,
                "%nThree embedded nodes: the first cluster %.0f ms, later ones %.0f ms at the median and %.0f ms at most%n",
                millis.get(0),
                Row.median(later),
                Collections.max(later));
    }

    private static ServerProcess startAsNode(Contender thaw) {
        String port = String.valueOf(ServerProcess.freePort());
        ServerProcess server = thaw.start(
                Optional.empty(),
                "--cluster-enabled",
                "yes",
                "--cluster-port",
                port,
                "--cluster-seeds",
                "127.0.0.1:" + port);
        try (RespClient client = server.connect()) {
            Eventually.holds(
                    () -> assertThat(client.call("CLUSTER INFO").text()).contains("cluster_state:ok"));
        }
        return server;
    }

    private static double millisToStartThree() {
        long start = System.nanoTime();
        try (ThawCluster cluster = ThawCluster.start(3)) {
            cluster.call("SET", "k", "v");
            return (System.nanoTime() - start) / 1e6;
        }
    }
}
