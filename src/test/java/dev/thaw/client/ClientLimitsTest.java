package dev.thaw.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ClientLimitsTest {
    private final TestEngine server = new TestEngine();
    private final Session client = server.connect();

    @Test
    void idleClientsGoButThoseWhoWaitStay() {
        Session blocked = server.connect();
        Session subscriber = server.connect();
        client.call("CONFIG SET timeout 10");
        blocked.send("BLPOP k 0");
        subscriber.call("SUBSCRIBE news");
        server.advance(Duration.ofSeconds(11));
        assertThat(Stream.of(client, blocked, subscriber)
                        .map(session -> session.connection().state()))
                .containsExactly(Connection.State.CLOSE, Connection.State.OPEN, Connection.State.OPEN);
    }

    @Test
    void aSubscriberMayLagPastTheSoftLimitForOnlySoLong() {
        Session subscriber = server.connect();
        subscriber.call("SUBSCRIBE news");
        client.call("CONFIG SET client-output-buffer-limit \"pubsub 0 10 60\"");
        client.call("PUBLISH news unread");
        server.advance(Duration.ofSeconds(1));
        server.advance(Duration.ofSeconds(59));
        client.expect("PUBLISH news unread", ":1");
        server.advance(Duration.ofSeconds(2));
        client.expect("PUBLISH news unread", ":0");
    }
}
