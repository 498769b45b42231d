package dev.thaw.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.thaw.client.Connection;
import dev.thaw.testing.Contents;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The engine in a heap of 32 MB. */
class MemoryPressureTest {
    private static final int MB = 1 << 20;

    private final TestEngine server = TestEngine.withHeap(32 * MB);
    private final Session client = server.connect();

    @Test
    void aWriteThatWouldNotFitIsRefusedWhole() {
        fill(20);
        client.expect("RPUSH l first", ":1");

        assertThat(client.call("RPUSH l" + (" " + "e".repeat(100_000)).repeat(50))
                        .text())
                .startsWith("OOM");

        client.expect("LLEN l", ":1");
        client.expect("FLUSHALL", "+OK");
        client.expect("RPUSH l" + (" " + "e".repeat(100_000)).repeat(50), ":50");
    }

    @Test
    void aTransactionThatWouldNotFitRunsNoneOfItsCommands() {
        fill(19);
        client.call("MULTI");
        IntStream.range(0, 5).forEach(i -> client.expect("SET queued" + i + " " + "v".repeat(MB), "+QUEUED"));

        assertThat(client.call("EXEC").text()).startsWith("EXECABORT").contains("OOM");

        client.expect("KEYS queued*", "[]");
    }

    @Test
    void aScriptThatHasWrittenIsNotEndedForWhatOtherClientsHold() {
        fill(22);
        server.clock().creep(Duration.ofMillis(1));
        client.send("EVAL \"redis.call('DECR', 'a') for i = 1, 50000 do end return redis.call('INCR', 'b')\" 0");

        IntStream.range(0, 7).forEach(i -> server.connect().send("ECHO " + "x".repeat(MB)));
        server.settle();

        client.expectNext(":1");
        assertThat(client.info("evicted_clients")).isNotEqualTo("0");
    }

    @Test
    void aReplyThatWouldNotFitIsAnErrorAndTheConnectionGoesOn() {
        fill(1);

        assertThat(client.call("MGET" + " filler0".repeat(9)).text()).startsWith("OOM");

        assertThat(client.call("MGET" + " filler0".repeat(7)).items())
                .hasSize(7)
                .allMatch(item -> item.content().length() == MB);
    }

    @Test
    void aMonitorSeesALargeWordWholeOrIsCutOff() {
        Session monitor = server.connect();
        monitor.call("MONITOR");
        String quoted = "\"" + "a\\x00".repeat(10_000) + "\"";

        client.expect("SET k " + quoted, "+OK");
        assertThat(monitor.receive().text()).endsWith("\"SET\" \"k\" " + quoted);

        client.expect("SET k \"" + "\\x00".repeat(3 * MB) + "\"", "+OK");
        assertThat(monitor.connection().state()).isEqualTo(Connection.State.ABORT);
    }

    @Test
    void sparsePagesAreMergedAndTheirKeysKeepValuesAndDeadlines() {
        String value = "v".repeat(500);
        IntStream.range(0, 20_000)
                .forEach(i -> client.call(
                        i % 100 == 0 ? "RPUSH " + value + i + " e" : "SET k" + i + " " + value + " EX " + (i + 1)));
        IntStream.range(0, 20_000).filter(i -> i % 10 != 0).forEach(i -> client.call("DEL k" + i));
        List<JsonNode> before = Contents.of(client);
        assertThat(figure("mem_fragmentation_bytes")).isGreaterThan(8 * MB);

        server.settle();

        assertThat(figure("mem_fragmentation_bytes")).isLessThan(MB / 2);
        Contents.assertSame(Contents.of(client), before);
        server.advance(Duration.ofSeconds(10_000));
        client.expect("DBSIZE", ":1100");
    }

    @Test
    void aCacheWhoseValuesChangeSizeEvictsRatherThanRefuses() {
        client.call("CONFIG SET maxmemory-policy allkeys-random");

        for (int size = 480; size <= 960; size += 160) {
            for (int i = 0; i < 30_000; i++) {
                client.expect("SET " + size + ":" + i + " " + "v".repeat(size), "+OK");
            }
        }

        assertThat(figure("used_memory")).isGreaterThan(22 * MB);
        assertThat(figure("used_memory") + figure("mem_fragmentation_bytes")).isLessThan(25 * MB);
    }

    private void fill(int megabytes) {
        IntStream.range(0, megabytes).forEach(i -> client.expect("SET filler" + i + " " + "v".repeat(MB), "+OK"));
    }

    private long figure(String field) {
        return Long.parseLong(client.info(field));
    }
}
