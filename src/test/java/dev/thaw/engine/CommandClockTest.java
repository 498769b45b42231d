package dev.thaw.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.resp.Request;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class CommandClockTest {
    @AutoClose
    private final TestEngine server = new TestEngine();

    @Test
    void aKeyExpiresInTheCourseOfALongPipeline() {
        Session client = server.connect();
        client.expect("SET k v PX 5", "+OK");
        server.clock().creep(Duration.ofNanos(20_000));

        server.engine()
                .receive(client.connection(), Collections.nCopies(400, new Request(Request.wordsOf("EXISTS", "k"))), 0);

        List<Long> replies =
                Stream.generate(() -> client.receive().number()).limit(400).toList();
        assertThat(replies.subList(0, 200)).containsOnly(1L);
        assertThat(replies).endsWith(0L);
    }

    @Test
    void timeBetweenRequestsIsNoCommands() {
        Session client = server.connect();
        client.expect("PING", "+PONG");
        server.clock().advance(Duration.ofSeconds(1));
        client.expect("PING", "+PONG");

        client.expect("SLOWLOG LEN", ":0");
    }
}
