package dev.thaw.server.net;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.platform.Time;
import dev.thaw.server.Server;
import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.TestServers;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class IoThreadsTest {
    private static final int CLIENTS = 16;
    private static final int PIPELINES = 150;

    @Test
    void clientsOnSeveralSelectorsGetTheirOwnRepliesInOrderAndLoseNoWrite() throws ServerException {
        ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
        try (Server server = TestServers.start(Time.system(), "--io-threads=4", "--save=");
                RespClient listener = new RespClient(server.port());
                RespClient reader = new RespClient(server.port())) {
            listener.call("SUBSCRIBE news");

            long rounds = IntStream.range(0, CLIENTS)
                    .mapToObj(id -> CompletableFuture.supplyAsync(() -> work(server.port(), id), clients))
                    .toList()
                    .stream()
                    .mapToLong(CompletableFuture::join)
                    .sum();

            reader.expect("GET shared", "\"" + rounds + "\"");
            reader.expect("LLEN queue", ":0");
            int[] heard = new int[CLIENTS];
            for (long i = 0; i < rounds; i++) {
                String[] message = listener.receive().get(2).text().split("-", -1);
                assertThat(Integer.parseInt(message[1])).isEqualTo(++heard[Integer.parseInt(message[0])]);
            }
            assertThat(Thread.getAllStackTraces().keySet())
                    .filteredOn(SelectorThread.class::isInstance)
                    .hasSizeGreaterThanOrEqualTo(4);
        } finally {
            clients.shutdown();
        }
    }

    /** Sends pipelines of random lengths, and returns how many rounds of commands they held. */
    private static int work(int port, int id) {
        Random random = new Random(id);
        int answered = 0;
        try (RespClient client = new RespClient(port)) {
            for (int pipeline = 0; pipeline < PIPELINES; pipeline++) {
                int sent = answered + 1 + random.nextInt(8);
                for (int round = answered + 1; round <= sent; round++) {
                    client.send("INCR own" + id);
                    client.send("EVAL \"for i = 1, 1 do redis.call('INCR', 'shared') end return 0\" 0");
                    client.send("PUBLISH news " + id + "-" + round);
                    client.send("RPUSH queue job");
                    client.send("BLPOP queue 0");
                }
                while (answered < sent) {
                    client.expectNext(":" + ++answered);
                    client.expectNext(":0");
                    client.expectNext(":1");
                    assertThat(client.receive().number()).isPositive();
                    client.expectNext("[\"queue\", \"job\"]");
                }
            }
        }
        return answered;
    }
}
