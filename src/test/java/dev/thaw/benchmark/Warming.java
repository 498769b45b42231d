package dev.thaw.benchmark;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/** The rate of a freshly started Thaw in each of its first seconds, beside the rate that it settles at. */
final class Warming {
    private static final int EARLY_SECONDS = 3;
    private static final Duration SETTLING = Duration.ofSeconds(4);
    private static final Duration SECOND = Duration.ofSeconds(1);

    private Warming() {}

    static void measure(Plan plan) {
        Table table = new Table("Requests a second from the start", plan.thaws());
        measure(plan, table, new Traffic(Workload.GET, 50, 1));
        measure(plan, table, new Traffic(Workload.GET, 50, 16));
    }

    private static void measure(Plan plan, Table table, Traffic traffic) {
        Row warm = Row.rate(traffic + ", warm");
        List<Row> early = IntStream.rangeClosed(1, EARLY_SECONDS)
                .mapToObj(second -> Row.rate(traffic + ", second " + second).against(warm))
                .toList();
        if (!plan.wants(warm) && early.stream().noneMatch(plan::wants)) {
            return;
        }
        Requests requests = traffic.workload().requests();
        // The generator is compiled first, so that only the server is cold.
        try (Fleet fleet = Fleet.empty(List.of(Contender.idle()))) {
            fleet.forEach((idle, server) -> traffic.run(server, requests, SECOND));
        }
        plan.inRounds(
                3,
                () -> plan.thaws().forEach(thaw -> {
                    // The keys come from a snapshot, as sending them would warm the server.
                    try (Fleet fleet = Fleet.loaded(List.of(thaw), DataSet.FEW_STRINGS);
                            LoadGenerator generator =
                                    new LoadGenerator(fleet.serverOf(thaw).port(), traffic.clients(), requests)) {
                        early.forEach(row -> row.add(
                                thaw, generator.run(traffic.pipeline(), SECOND).perSecond()));
                        generator.run(traffic.pipeline(), SETTLING);
                        warm.add(thaw, generator.run(traffic.pipeline(), SECOND).perSecond());
                    }
                }));
        early.forEach(table::print);
        table.print(warm);
    }
}
