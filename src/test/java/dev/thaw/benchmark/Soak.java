package dev.thaw.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Eventually;
import dev.thaw.testing.Programs;
import dev.thaw.testing.RandomCommands;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Mixed load, clients that come, go and misbehave, saves and eviction, for some minutes. What the server holds must stay level. */
public final class Soak {
    private static final Duration SPELL = Duration.ofMinutes(1);

    private record Held(long heapMegabytes, long threads, long files) {}

    private Soak() {}

    public static void main(String[] minutes) throws IOException {
        Path directory = Files.createTempDirectory(Path.of("target"), "soak");
        try (ServerProcess thaw = ServerProcess.start(
                        ServerProcess.LAUNCHER.toString(),
                        directory,
                        Map.of("JAVA_OPTS", "-Xmx512m"),
                        "--maxmemory",
                        "48mb",
                        "--maxmemory-policy",
                        "allkeys-lru",
                        "--appendonly",
                        "yes",
                        "--auto-aof-rewrite-min-size",
                        "16mb",
                        "--save",
                        "10 1");
                RespClient client = thaw.connect()) {
            redisBenchmark(thaw, "-c 10 -P 16 -n 100000 -r 100000 -d 32 -t SET");
            redisBenchmark(thaw, "-c 10 -P 16 -n 200000 -r 1000000 -d 500 -t SET");
            Random random = new Random(1);
            List<Held> samples = new ArrayList<>();
            for (int minute = 1; minute <= Integer.parseInt(minutes[0]); minute++) {
                for (long end = System.nanoTime() + SPELL.toNanos(); System.nanoTime() < end; ) {
                    work(thaw, client, random);
                }
                Eventually.holds(
                        () -> assertThat(client.info("connected_clients")).isEqualTo("1"));
                samples.add(measure(thaw, client));
                System.out.println("minute " + minute + ": " + samples.get(minute - 1) + ", evicted "
                        + client.info("evicted_keys") + ", saves " + client.info("rdb_saves") + ", connections "
                        + client.info("total_connections_received"));
            }
            Held first = samples.get(0);
            Held last = samples.get(samples.size() - 1);
            assertThat(last.heapMegabytes).isLessThanOrEqualTo(first.heapMegabytes * 5 / 4);
            assertThat(last.threads).isLessThanOrEqualTo(first.threads + 4);
            assertThat(last.files).isLessThanOrEqualTo(first.files + 4);
            assertThat(thaw.log()).doesNotContain("ERROR");
        }
    }

    private static void work(ServerProcess thaw, RespClient client, Random random) {
        redisBenchmark(thaw, "-c 20 -P 4 -n 2000 -r 1000000 -d 500 -t SET,GET,LPUSH,LPOP");
        RandomCommands commands = new RandomCommands(
                RandomCommands.families()
                        .get(random.nextInt(RandomCommands.families().size())),
                random.nextLong(),
                false);
        List<String> mischief = List.of(
                "SUBSCRIBE noise\r\n",
                "BLPOP never 0\r\n",
                "MULTI\r\nSET a b\r\n",
                "*3\r\n$3\r\nSET\r\n$9000\r\nhalf",
                "*x\r\n",
                "WATCH a\r\nCLIENT TRACKING on BCAST\r\n",
                "MONITOR\r\n",
                "COMMAND DOCS\r\n".repeat(20));
        for (String input : mischief) {
            try (RespClient rude = new RespClient(thaw.port());
                    RespClient polite = new RespClient(thaw.port())) {
                rude.sendRaw(input);
                polite.call("SELECT 9");
                IntStream.range(0, 20)
                        .forEach(i -> commands.next().stream()
                                .filter(line -> !line.matches(".*(FLUSHALL|SWAPDB|SELECT).*"))
                                .forEach(line -> polite.call(line.replaceFirst("^~ ", ""))));
                client.call("PUBLISH noise " + "n".repeat(50_000));
            }
        }
    }

    private static void redisBenchmark(ServerProcess thaw, String options) {
        Programs.run(("redis-benchmark -h 127.0.0.1 -p " + thaw.port() + " --csv " + options).split(" ", -1));
    }

    private static Held measure(ServerProcess thaw, RespClient client) {
        String pid = String.valueOf(thaw.process().pid());
        Programs.run(Path.of(System.getProperty("java.home"), "bin/jcmd").toString(), pid, "GC.run");
        return new Held(
                Long.parseLong(client.info("used_heap")) >> 20,
                new File("/proc/" + pid + "/task").list().length,
                new File("/proc/" + pid + "/fd").list().length);
    }
}
