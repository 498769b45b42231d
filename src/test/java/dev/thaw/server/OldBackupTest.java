package dev.thaw.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.ManualClock;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.TestServers;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Serving files that are old, foreign or damaged. */
class OldBackupTest {
    private static final Instant MADE = Instant.parse("1999-06-01T00:00:00Z");

    private final ManualClock clock = new ManualClock();

    @TempDir
    Path directory;

    private Server server;
    private RespClient client;

    @AfterEach
    void stop() {
        if (server != null) {
            client.close();
            server.close();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "snapshot, 3600",
        "1999-06-01, 3600",
        "19990601, 3600",
        "1999-06-01T02:30:00+02:00, 1800",
        "1999-06-01T00:45, 900",
        "928195260, 3540",
        "928195320000, 3480",
        "2000-01-01, -2"
    })
    void timesToLiveReadAsTheyDidThen(String when, long seconds) throws ServerException {
        serve(expiringAnHourAfter(RdbBytes.version(9).aux("ctime", "" + MADE.getEpochSecond())), "--as-of", when);
        clock.advance(Duration.ofDays(1));

        client.expect("TTL session", ":" + seconds);
    }

    @Test
    void aSnapshotWithNoTimeIsSeenBeforeEveryExpiry() throws ServerException {
        serve(expiringAnHourAfter(RdbBytes.version(6)), "--as-of", "snapshot", "--read-only", "yes");

        client.expect("DEL session", "-READONLY You can't write against a read only server.");
        client.expect("GET session", "\"v\"");
    }

    @Test
    void aFrozenClockRefusesToSave() {
        assertThatThrownBy(() -> serve(RdbBytes.version(9).end(), "--as-of", "snapshot", "--save", "60 1"))
                .hasMessageContaining("never writes to disk");
    }

    @Test
    void anOpaqueValueIsAKeyLikeAnyOtherButCannotBeLookedInto() throws ServerException {
        serve(RdbBytes.version(9).key(30, "doc").strings("{}").end());

        client.expect("TYPE doc", "+ReJSON-RL");
        client.expect("SCAN 0 TYPE ReJSON-RL", "[\"0\", [\"doc\"]]");
        client.expect("EXPIRE doc 10", ":1");
        assertThat(client.call("GET doc").toString()).startsWith("-WRONGTYPE");
        client.expect("DEL doc", ":1");
    }

    @Test
    void membersExpireWhileBeingServed() throws ServerException {
        long soon = ManualClock.START.toEpochMilli() + 1000;
        serve(RdbBytes.version(82)
                .key(24, "s")
                .lengths(3)
                .strings("gone")
                .i64(1)
                .strings("brief")
                .i64(soon)
                .strings("lasting")
                .i64(-1)
                .end());
        client.expect("SCARD s", ":2");

        clock.advance(Duration.ofSeconds(2));
        client.expect("SMEMBERS s", "[\"lasting\"]");
    }

    @Test
    void aFileMayHaveMoreDatabasesThanAreConfigured() throws ServerException {
        serve(RdbBytes.version(9).select(40).stringKey("k", "v").end());

        client.expect("SELECT 40", "+OK");
        client.expect("GET k", "\"v\"");
    }

    @Test
    void aSalvageServesTheKeysBeforeACut() throws ServerException {
        serve(
                RdbBytes.version(9)
                        .stringKey("whole", "1")
                        .key(1, "cut")
                        .lengths(2)
                        .strings("a"),
                "--salvage",
                "yes");

        client.expect("KEYS *", "[\"whole\"]");
    }

    @Test
    void aSalvageStopsAtARepeatedKey() throws ServerException {
        RdbBytes file = RdbBytes.version(9).stringKey("k", "first").stringKey("k", "second");
        IntStream.range(0, 5000).forEach(i -> file.stringKey("later" + i, "v"));
        serve(file.end(), "--salvage", "yes");

        client.expect("DBSIZE", ":1");
        client.expect("GET k", "\"first\"");
    }

    private static RdbBytes expiringAnHourAfter(RdbBytes start) {
        return start.expiresAt(MADE.plusSeconds(3600)).stringKey("session", "v").end();
    }

    private void serve(RdbBytes snapshot, String... flags) throws ServerException {
        String file = "--dbfilename=" + snapshot.writeTo(directory.resolve("old.rdb"));
        server = TestServers.start(
                clock.time(), Stream.concat(Stream.of(file), Stream.of(flags)).toArray(String[]::new));
        client = new RespClient(server.port());
    }
}
