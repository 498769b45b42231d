package dev.thaw.family.data.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class IdempotentProducersTest {
    @AutoClose
    private final TestEngine server = new TestEngine("--redis-version=8.8.0");

    private final Session client = server.connect();

    @Test
    void aMessageIdIsForgottenAfterTheDuration() {
        String first = client.call("XADD s IDMP p i * f v").toString();
        server.advance(Duration.ofMillis(99_999));
        client.expect("XADD s IDMP p i * f v", first);

        server.advance(Duration.ofMillis(1));

        assertThat(client.call("XINFO STREAM s").toString()).contains("\"pids-tracked\", :0, \"iids-tracked\", :0");
        assertThat(client.call("XADD s IDMP p i * f v").toString()).isNotEqualTo(first);
        client.expect("XLEN s", ":2");
    }

    @Test
    void producersCountAsMemoryUntilAnEntryIsAddedAfterTheyExpire() {
        client.call("XADD s MAXLEN 0 * f v");
        long bare = client.call("MEMORY USAGE s").number();
        IntStream.range(0, 100).forEach(i -> client.call("XADD s IDMP p" + i + " i MAXLEN 0 * f v"));
        assertThat(client.call("MEMORY USAGE s").number()).isGreaterThan(bare + 100 * 200);

        server.advance(Duration.ofSeconds(100));
        client.call("XADD s MAXLEN 0 * f v");

        client.expect("MEMORY USAGE s", ":" + bare);
    }

    @Test
    void aStreamKeepsTheSettingsUnderWhichItWasMade() {
        client.call("XADD older * f v");
        client.call("CONFIG SET stream-idmp-duration 7 stream-idmp-maxsize 3");
        client.call("XGROUP CREATE newer g 0 MKSTREAM");
        client.call("CONFIG SET stream-idmp-duration 8");

        assertThat(client.call("XINFO STREAM older").toString())
                .contains("\"idmp-duration\", :100, \"idmp-maxsize\", :100");
        assertThat(client.call("XINFO STREAM newer").toString())
                .contains("\"idmp-duration\", :7, \"idmp-maxsize\", :3");
    }
}
