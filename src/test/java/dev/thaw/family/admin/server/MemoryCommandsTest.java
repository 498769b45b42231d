package dev.thaw.family.admin.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Reply;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MemoryCommandsTest {
    private final Session client = TestEngine.withHeap(32 << 20).connect();

    @Test
    void theStatisticsAgreeWithInfo() {
        client.call("MSET a 1 b 2");
        client.call("EXPIRE a 100");

        Reply stats = client.call("MEMORY STATS");

        client.expectNothing();
        assertThat(stats.get("keys.count").number()).isEqualTo(2);
        assertThat(stats.get("total.allocated").text()).isEqualTo(client.info("used_memory"));
        assertThat(stats.get("db.0").get("overhead.hashtable.expires").number()).isPositive();
        assertThat(client.call("MEMORY MALLOC-STATS").text()).contains("max: " + (32 << 20));
    }

    @Test
    void theDoctorNamesSparsePagesUntilTheyArePurged() {
        IntStream.range(0, 10_000).forEach(i -> client.call("SET k" + i + " " + "v".repeat(500)));
        IntStream.range(0, 10_000).filter(i -> i % 10 != 0).forEach(i -> client.call("DEL k" + i));
        assertThat(client.call("MEMORY DOCTOR").text()).contains("MEMORY PURGE");

        client.expect("MEMORY PURGE", "+OK");

        assertThat(client.call("MEMORY DOCTOR").text()).startsWith("Nothing is wrong");
    }
}
