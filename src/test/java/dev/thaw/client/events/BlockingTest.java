package dev.thaw.client.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.client.Connection;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlockingTest {
    private final TestEngine server = new TestEngine();
    private final Session first = server.connect();
    private final Session second = server.connect();
    private final Session writer = server.connect();

    @Test
    void clientsAreServedInTheOrderThatTheyCame() {
        second.send("BLPOP other q 0");
        first.send("BRPOP q 0");
        writer.expect("RPUSH q a", ":1");
        second.expectNext("[\"q\", \"a\"]");
        first.expectNothing();

        writer.expect("RPUSH q b c", ":2");
        first.expectNext("[\"q\", \"c\"]");
    }

    @Test
    void aTimeoutMayBeAFractionAndLaterRequestsWaitTheirTurn() {
        first.send("BZPOPMIN z 0.25");
        first.send("PING");
        server.advance(Duration.ofMillis(249));
        first.expectNothing();

        server.advance(Duration.ofMillis(1));
        first.expectNext("nil[]");
        first.expectNext("+PONG");
    }

    @Test
    void whatATransactionTakesBackWakesNobody() {
        first.send("BLPOP q 0");
        List.of("MULTI", "RPUSH q a", "DEL q", "SET q text", "EXEC").forEach(writer::call);

        first.expectNothing();
        assertThat(writer.info("blocked_clients")).isEqualTo("1");
    }

    @Test
    void aMoveWakesWhoeverWaitsAtItsDestination() {
        first.send("BLPOP b 0");
        second.send("BLMOVE a b LEFT LEFT 0");
        writer.call("RPUSH a x");

        second.expectNext("\"x\"");
        first.expectNext("[\"b\", \"x\"]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"MOVE q 0", "COPY q q DB 0", "SWAPDB 0 1"})
    void aListThatArrivesWholeWakesToo(String arrival) {
        first.send("BLPOP q 0");
        List.of("SELECT 1", "RPUSH q a", arrival).forEach(writer::call);

        first.expectNext("[\"q\", \"a\"]");
    }

    @Test
    void aClientWhoseInputEndsIsGivenNothing() {
        first.send("BLPOP q 0");
        server.engine().endOfInput(first.connection(), Optional.empty());
        writer.call("RPUSH q a");

        assertThat(first.connection().state()).isEqualTo(Connection.State.CLOSE);
        writer.expect("LLEN q", ":1");
    }

    @Test
    void anotherClientCanEndAWait() {
        long id = first.call("CLIENT ID").number();
        first.send("XREAD BLOCK 0 STREAMS s $");

        writer.expect("CLIENT UNBLOCK " + id + " ERROR", ":1");
        first.expectNext("-UNBLOCKED client unblocked via CLIENT UNBLOCK");
        writer.expect("CLIENT UNBLOCK " + id, ":0");
    }

    @Test
    void oneConsumerGetsAnEntryAndTheOtherLearnsThatTheStreamHasGone() {
        writer.call("XGROUP CREATE s g $ MKSTREAM");
        first.send("XREADGROUP GROUP g ann BLOCK 0 STREAMS s >");
        second.send("XREADGROUP GROUP g bob BLOCK 0 STREAMS s >");
        writer.call("XADD s 1 f v");
        first.expectNext("[[\"s\", [[\"1-0\", [\"f\", \"v\"]]]]]");
        second.expectNothing();

        writer.call("DEL s");
        assertThat(second.receive().toString()).startsWith("-NOGROUP");
    }

    @Test
    void aPauseOfWritesHoldsThemAndExpiryButNotReads() {
        writer.call("SET brief v PX 10");
        first.expect("CLIENT PAUSE 100 WRITE", "+OK");
        writer.send("SET k v");
        server.advance(Duration.ofMillis(99));
        writer.expectNothing();
        first.expect("DBSIZE", ":1");

        server.advance(Duration.ofMillis(1));
        writer.expectNext("+OK");
    }
}
