package dev.thaw.client.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.client.Connection;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What one client learns of the doings of another. */
class ObserversTest {
    private final TestEngine server = new TestEngine();
    private final Session observer = server.connect();
    private final Session other = server.connect();

    @ParameterizedTest
    @CsvSource({"SET k w, nil[]", "DEL k, nil[]", "FLUSHALL, nil[]", "SWAPDB 0 1, nil[]", "GET k, []", "SET j w, []"})
    void aWatchBreaksOnlyIfItsKeyChanges(String action, String outcome) {
        List.of("SET k v", "WATCH k", "MULTI").forEach(observer::call);
        other.call(action);

        observer.expect("EXEC", outcome);
    }

    @Test
    void aWatchBreaksOnExpiryButNotForAKeyThatHadExpiredAlready() {
        List.of("SET early v PX 10", "SET late v PX 20", "WATCH late", "MULTI").forEach(observer::call);
        server.clock().advance(Duration.ofMillis(21));
        observer.expect("EXEC", "nil[]");

        List.of("WATCH early", "MULTI").forEach(observer::call);
        observer.expect("EXEC", "[]");
    }

    @Test
    void keysAndFieldsThatNobodyTouchesAnnounceTheirExpiry() {
        List.of("CONFIG SET notify-keyspace-events Kxh", "HSET h f v g w", "HEXPIRE h 2 FIELDS 1 f", "SET k v EX 1")
                .forEach(other::call);
        observer.call("PSUBSCRIBE *");
        server.advance(Duration.ofSeconds(3));

        observer.expectNext("[\"pmessage\", \"*\", \"__keyspace@0__:k\", \"expired\"]");
        observer.expectNext("[\"pmessage\", \"*\", \"__keyspace@0__:h\", \"hexpired\"]");
    }

    @Test
    void missesAndNewKeysAreAnnouncedOnRequest() {
        other.call("CONFIG SET notify-keyspace-events Kmn");
        observer.call("SUBSCRIBE __keyspace@0__:k");
        List.of("GET k", "SET k 1", "SET k 2").forEach(other::call);

        assertThat(List.of(observer.receive(), observer.receive()))
                .map(message -> message.get(2).text())
                .containsExactly("keymiss", "new");
        observer.expectNothing();
    }

    @Test
    void aMessageToOneselfFollowsTheReplyAndGetsThroughWhenRepliesAreOff() {
        List.of("HELLO 3", "SUBSCRIBE c", "MULTI", "PUBLISH c one", "PING").forEach(observer::call);
        observer.expect("EXEC", "[:1, +PONG]");
        observer.expectNext(">[\"message\", \"c\", \"one\"]");

        observer.send("CLIENT REPLY OFF");
        observer.expect("PUBLISH c two", ">[\"message\", \"c\", \"two\"]");
    }

    @Test
    void skippingLosesExactlyOneReply() {
        List.of("CLIENT REPLY SKIP", "ECHO lost", "ECHO kept").forEach(observer::send);

        observer.expectNext("\"kept\"");
    }

    @Test
    void aCacheIsToldOnceOfEachKeyThatItRead() {
        List.of("HELLO 3", "CLIENT TRACKING ON OPTIN", "GET unwanted", "CLIENT CACHING YES", "GET k")
                .forEach(observer::call);
        List.of("SET unwanted 1", "SET k 1", "SET k 2").forEach(other::call);

        observer.expectNext(">[\"invalidate\", [\"k\"]]");
        observer.expectNothing();
        other.call("FLUSHALL");
        observer.expectNext(">[\"invalidate\", nil]");
    }

    @Test
    void aBroadcastCanGoToASubscriberAndLeaveOutOnesOwnWrites() {
        Session cache = server.connect();
        cache.call("CLIENT TRACKING ON BCAST PREFIX a NOLOOP REDIRECT "
                + observer.call("CLIENT ID").number());
        observer.call("SUBSCRIBE __redis__:invalidate");
        cache.call("SET a0 mine");
        other.call("MSET a1 x b1 y a2 z");

        observer.expectNext("[\"message\", \"__redis__:invalidate\", [\"a1\", \"a2\"]]");
    }

    @Test
    void aMonitorSeesCommandsButNoPasswords() {
        observer.expect("MONITOR", "+OK");
        List.of("SET k \"a\\r\\nb\"", "CONFIG GET port", "HELLO 2 AUTH default secret")
                .forEach(other::call);

        observer.expectNext("+978307200.000000 [0 127.0.0.1:50002] \"SET\" \"k\" \"a\\r\\nb\"");
        assertThat(observer.receive().text()).endsWith("\"AUTH\" \"(redacted)\" \"(redacted)\"");
    }

    @Test
    void clientsCanBeListedAndKilled() {
        List.of("CLIENT SETNAME worker", "WATCH k", "MULTI", "PING").forEach(other::call);
        server.advance(Duration.ofSeconds(5));

        assertThat(observer.call("CLIENT LIST ID 2").text())
                .contains("name=worker age=5 idle=5 flags=x", "multi=1 watch=1", "cmd=ping");
        observer.expect("CLIENT KILL MAXAGE 5", ":1");
        assertThat(other.connection().state()).isEqualTo(Connection.State.CLOSE);
        assertThat(observer.info("total_watched_keys")).isEqualTo("0");
    }

    @Test
    void theFiguresCountCallsRefusalsAndFailures() {
        List.of("CONFIG SET slowlog-log-slower-than 0", "SET k v", "INCR k", "INCR", "ECHO " + "x".repeat(130))
                .forEach(other::call);

        assertThat(observer.call("SLOWLOG GET 1").get(0).get(3).get(1).text()).endsWith("x... (2 more bytes)");
        assertThat(observer.info("cmdstat_incr")).startsWith("calls=1,").endsWith("rejected_calls=1,failed_calls=1");
        assertThat(observer.info("errorstat_ERR")).isEqualTo("count=2");
        observer.call("CONFIG RESETSTAT");
        assertThat(observer.info("cmdstat_incr")).isEmpty();
    }

    @Test
    void dangerousCommandsAreOffUnlessEnabledAtTheStart() {
        assertThat(other.call("DEBUG SLEEP 0").text()).contains("enable-debug-command");
        assertThat(other.call("CONFIG SET enable-debug-command yes").text()).contains("immutable");

        Session trusted =
                new TestEngine("--enable-debug-command", "local", "--enable-protected-configs", "yes").connect();
        trusted.expect("DEBUG SLEEP 0", "+OK");
        trusted.expect("CONFIG SET dbfilename other.rdb", "+OK");
    }

    @Test
    void overTheMemoryLimitOnlyWhatNeedsNoMoreMemoryRuns() {
        List.of("MULTI", "SET k v").forEach(observer::call);
        other.call("CONFIG SET maxmemory 1kb");

        other.expect("SET k v", "-OOM command not allowed when used memory > 'maxmemory'.");
        other.expect("DEL k", ":0");
        assertThat(observer.call("EXEC").text()).startsWith("EXECABORT Transaction discarded because of: OOM");
    }

    @Test
    void aShutdownClosesEveryConnectionWithNoReply() {
        other.send("SHUTDOWN NOSAVE");

        other.expectNothing();
        assertThat(server.hasShutDown()).isTrue();
        assertThat(observer.connection().state()).isEqualTo(Connection.State.CLOSE);
    }
}
