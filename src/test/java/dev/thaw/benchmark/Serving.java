package dev.thaw.benchmark;

import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Requests a second, the server's CPU time for each, and how near the generator is to its own limit. */
final class Serving {
    private static final List<Traffic> READS = List.of(
            new Traffic(Workload.GET, 50, 1),
            new Traffic(Workload.GET, 1, 1),
            pipelined(Workload.GET),
            new Traffic(Workload.GET, 50, 128));
    private static final List<Traffic> OTHERS = List.of(
            pipelined(Workload.SET),
            pipelined(Workload.HSET),
            pipelined(Workload.LPUSH),
            pipelined(Workload.ZADD),
            new Traffic(Workload.GET_LARGE, 50, 1),
            pipelined(Workload.RATE_LIMITER));

    private final Plan plan;
    private final Contender idle = Contender.idle();
    private final Table rates;
    private final List<Row> costs = new ArrayList<>();
    private final List<Row> headroom = new ArrayList<>();

    private Serving(Plan plan) {
        this.plan = plan;
        rates = new Table("Requests a second", plan.contenders());
    }

    static void measure(Plan plan) {
        new Serving(plan).measureAll();
    }

    private void measureAll() {
        List<Contender> contenders = plan.contenders();
        List<Contender> withIdle =
                Stream.concat(contenders.stream(), Stream.of(idle)).toList();
        try (Fleet fleet = Fleet.empty(withIdle)) {
            wanted(READS, "").forEach(traffic -> measure(fleet, withIdle, traffic, ""));
            wanted(OTHERS, "").forEach(traffic -> measure(fleet, contenders, traffic, ""));
        }
        String logged = ", logged with `everysec`";
        for (Traffic traffic : wanted(List.of(pipelined(Workload.SET)), logged)) {
            // A rewrite would run on into the next server's turn.
            try (Fleet fleet = Fleet.empty(contenders, "--appendonly", "yes", "--auto-aof-rewrite-percentage", "0")) {
                measure(fleet, contenders, traffic, logged);
            }
        }
        for (Traffic traffic : wanted(List.of(pipelined(Workload.GET_DOCUMENTS)), "")) {
            try (Fleet fleet = Fleet.loaded(contenders, DataSet.MIXED)) {
                measure(fleet, contenders, traffic, "");
            }
        }
        costs.forEach(new Table("Server's CPU time a request", contenders)::print);
        headroom.forEach(new Table("The generator's limit", withIdle)::print);
    }

    private static Traffic pipelined(Workload workload) {
        return new Traffic(workload, 50, 16);
    }

    private List<Traffic> wanted(List<Traffic> candidates, String note) {
        return candidates.stream()
                .filter(traffic -> plan.wants(Row.rate(traffic + note)))
                .toList();
    }

    private void measure(Fleet fleet, List<Contender> contenders, Traffic traffic, String note) {
        Row rate = Row.rate(traffic + note);
        Row cost = Row.cost(traffic + note, "%.2f µs");
        Row busy = Row.cost(traffic + ", generator's share of a core", "%.0f%%").withoutRatios();
        Requests requests = traffic.workload().requests();
        for (Contender contender : contenders) {
            if (!contender.equals(idle)) {
                traffic.workload().prepare(fleet.serverOf(contender).port());
            }
            traffic.warmUp(contender, fleet.serverOf(contender), requests);
        }
        plan.inRounds(
                Traffic.ROUNDS,
                () -> contenders.forEach(contender -> {
                    ServerProcess server = fleet.serverOf(contender);
                    Duration before = cpuTimeOf(server);
                    LoadGenerator.Run run = traffic.run(server, requests, Traffic.TURN);
                    cost.add(contender, cpuTimeOf(server).minus(before).toNanos() / 1e3 / run.replies());
                    rate.add(contender, run.perSecond());
                    busy.add(contender, run.busyPercent());
                }));
        plan.contenders().forEach(contender -> flush(fleet.serverOf(contender)));
        rates.print(rate);
        costs.add(cost);
        if (contenders.contains(idle)) {
            headroom.addAll(List.of(rate, busy));
        }
    }

    private static void flush(ServerProcess server) {
        try (RespClient client = server.connect()) {
            client.expect("FLUSHALL SYNC", "+OK");
        }
    }

    private static Duration cpuTimeOf(ServerProcess server) {
        return server.process().info().totalCpuDuration().orElseThrow();
    }
}
