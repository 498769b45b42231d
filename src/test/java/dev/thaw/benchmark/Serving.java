package dev.thaw.benchmark;

import dev.thaw.bytes.Bytes;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/** Requests a second under redis-benchmark, and the server's processor time for each. */
final class Serving {
    private static final String RATE_LIMITER = "local used = redis.call('INCR', KEYS[1])"
            + " if used == 1 then redis.call('PEXPIRE', KEYS[1], ARGV[2]) end"
            + " if used > tonumber(ARGV[1]) then return {0, redis.call('PTTL', KEYS[1])} end return {1, ARGV[1] - used}";
    private static final List<String> LIMIT_RATE = List.of(
            "-r", "1000", "EVALSHA", DigestUtils.sha1Hex(RATE_LIMITER), "1", "limit:__rand_int__", "100", "1000");

    private static final List<Workload> UNPIPELINED = List.of(
            Workload.of("SET", 50, 1, 80_000), Workload.of("GET", 50, 1, 80_000), Workload.of("GET", 1, 1, 20_000));
    private static final List<Workload> OTHERS = List.of(
            Workload.of("GET", 1000, 1, 80_000),
            pipelined("SET"),
            pipelined("GET"),
            pipelined("INCR"),
            pipelined("LPUSH"),
            pipelined("SADD"),
            pipelined("HSET"),
            new Workload(
                    "ZADD",
                    50,
                    16,
                    400_000,
                    List.of("-r", "100000", "ZADD", "ranking", "__rand_int__", "member:__rand_int__")),
            new Workload("XADD", 50, 16, 400_000, List.of("XADD", "events", "*", "kind", "click")),
            new Workload("LRANGE of 100", 50, 1, 30_000, List.of("LRANGE", "mylist", "0", "99")),
            new Workload("GET of 16 KB", 50, 1, 50_000, List.of("GET", "large")),
            new Workload("Rate-limiter script", 50, 1, 60_000, LIMIT_RATE),
            new Workload("Rate-limiter script", 50, 16, 250_000, LIMIT_RATE));

    private final List<Row> costs = new ArrayList<>();

    private Serving() {}

    static void measure(List<Contender> contenders) throws IOException {
        Serving serving = new Serving();
        List<Contender> withMock = Stream.concat(contenders.stream(), Stream.of(Contender.jedisMock()))
                .toList();
        Row.printHeader("Requests a second", withMock);
        try (Fleet fleet = new Fleet(withMock, Optional.empty())) {
            UNPIPELINED.forEach(workload -> serving.measure(fleet, workload, ""));
        }
        try (Fleet fleet = new Fleet(contenders, Optional.empty())) {
            fleet.forEach((contender, server) -> prepare(server));
            OTHERS.forEach(workload -> serving.measure(fleet, workload, ""));
        }
        try (Fleet fleet = new Fleet(contenders, Optional.empty(), "--appendonly", "yes")) {
            List.of(UNPIPELINED.get(0), pipelined("SET"))
                    .forEach(workload -> serving.measure(fleet, workload, ", logged with `everysec`"));
        }
        Row.printHeader("Server's CPU time a request", withMock);
        serving.costs.forEach(Row::print);
    }

    private static Workload pipelined(String test) {
        return Workload.of(test, 50, 16, 700_000);
    }

    private static void prepare(ServerProcess server) {
        Workload.of("SET", 50, 16, 500_000).runOn(server);
        try (RespClient client = server.connect()) {
            client.expect("SET large " + "x".repeat(16_384), "+OK");
            client.call("SCRIPT LOAD", Bytes.of(RATE_LIMITER), "");
        }
    }

    private void measure(Fleet fleet, Workload workload, String note) {
        Row rate = new Row(workload.description() + note, "%,.0f");
        Row cost = new Row(workload.description() + note, "%.2f µs");
        for (int warmUp = 0; warmUp < 2; warmUp++) {
            fleet.forEach((contender, server) -> workload.runOn(server));
        }
        fleet.inRounds((contender, server) -> {
            Duration before = cpuTimeOf(server);
            rate.add(contender, workload.runOn(server).perSecond());
            cost.add(contender, cpuTimeOf(server).minus(before).toNanos() / 1e3 / workload.requests());
        });
        rate.print();
        costs.add(cost);
    }

    private static Duration cpuTimeOf(ServerProcess server) {
        return server.process().info().totalCpuDuration().orElseThrow();
    }
}
