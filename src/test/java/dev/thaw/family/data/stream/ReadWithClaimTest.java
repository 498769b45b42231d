package dev.thaw.family.data.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.time.Duration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReadWithClaimTest {
    @AutoClose
    private final TestEngine server = new TestEngine();

    private final Session client = server.connect();

    @BeforeEach
    void deliverTwoEntries() {
        client.call("XADD s 1 f a");
        client.call("XADD s 2 f b");
        client.call("XGROUP CREATE s g 0");
        client.call("XREADGROUP GROUP g c STREAMS s >");
    }

    @Test
    void theLongestIdleEntriesComeFirstAndNewOnesFillTheCount() {
        server.advance(Duration.ofMillis(100));
        client.call("XCLAIM s g c 0 1");
        client.call("XADD s 3 f c");
        client.call("XADD s 4 f d");
        server.advance(Duration.ofMillis(50));

        assertThat(client.call("XREADGROUP GROUP g d COUNT 3 CLAIM 50 STREAMS s >")
                        .get(0)
                        .get(1)
                        .items())
                .map(entry -> entry.get(0).text() + " idle " + entry.get(2).number() + " delivered "
                        + entry.get(3).number())
                .containsExactly("2-0 idle 150 delivered 1", "1-0 idle 50 delivered 2", "3-0 idle 0 delivered 0");
        assertThat(client.call("XPENDING s g - + 10 d").items())
                .map(entry -> entry.get(3).number())
                .containsExactly(3L, 2L, 1L);
    }

    @Test
    void aWaitingReaderGetsEntriesOnceTheyHaveBeenIdleLongEnough() {
        Session reader = server.connect();
        reader.send("XREADGROUP GROUP g d BLOCK 0 CLAIM 5000 STREAMS s >");
        server.advance(Duration.ofMillis(4900));
        reader.expectNothing();

        server.advance(Duration.ofMillis(600));

        assertThat(reader.receive().get(0).get(1).items())
                .map(entry -> entry.get(0).text())
                .containsExactly("1-0", "2-0");
    }

    @Test
    void aWaitingReaderGetsAnEntryAsSoonAsItIsReleased() {
        Session reader = server.connect();
        reader.send("XREADGROUP GROUP g d BLOCK 0 CLAIM 60000 STREAMS s >");
        reader.expectNothing();

        client.expect("XNACK s g FAIL IDS 1 2", ":1");

        assertThat(reader.receive().get(0).get(1).items())
                .map(entry -> entry.get(0).text())
                .containsExactly("2-0");
    }
}
