package dev.thaw.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A stop, as SIGTERM asks for it, that lands in a script. */
class GracefulShutdownTest extends StorageFixture {
    private static final String SPIN = " for i = 1, 50000 do end ";
    private static final String TRANSFER = "redis.call('DECRBY', 'a', 100)" + SPIN + "redis.call('INCRBY', 'b', 100)";

    @Test
    void itWaitsForAScriptThatHasWrittenAndIsNotForgotten() {
        startWithAccounts();
        client.send(eval(TRANSFER));

        server.engine().stop();
        assertThat(server.hasShutDown()).isFalse();
        server.settle();

        assertThat(server.hasShutDown()).isTrue();
        client.expectNext("nil");
        expectAfterRestart("0", "100");
    }

    @ParameterizedTest
    @ValueSource(strings = {"no", "yes"})
    void itGivesUpAScriptThatOnlyReadsAndBeginsNoneOfThoseBehindIt(String appendonly) {
        startWithAccounts("--appendonly", appendonly);
        client.send(eval("while true do end"));
        client.send(eval(TRANSFER));

        server.engine().stop();

        assertThat(server.hasShutDown()).isTrue();
        expectAfterRestart("100", "0", "--appendonly", appendonly);
    }

    @Test
    void itWaitsForATransactionThatHasWritten() {
        startWithAccounts();
        run("MULTI", "DECRBY a 100", eval(SPIN + "redis.call('INCRBY', 'b', 100)"));
        client.send("EXEC");

        server.engine().stop();
        server.settle();

        assertThat(server.hasShutDown()).isTrue();
        expectAfterRestart("0", "100");
    }

    @Test
    void itGivesUpTheWholeOfATransactionThatHasYetToWrite() {
        startWithAccounts();
        run("MULTI", eval(SPIN + "redis.call('DECRBY', 'a', 100)"), "INCRBY b 100");
        client.send("EXEC");

        server.engine().stop();

        assertThat(server.hasShutDown()).isTrue();
        expectAfterRestart("100", "0");
    }

    @Test
    void withOnlyAnAofItDropsAnUnfinishedScriptWholeAndUnanswered() {
        startWithAccounts("--appendonly=yes", "--save=");
        client.send(eval(TRANSFER));

        server.engine().stop();
        server.settle();

        assertThat(server.hasShutDown()).isTrue();
        client.expectNothing();
        expectAfterRestart("100", "0", "--appendonly=yes");
    }

    @Test
    void afterAnAofHasBeenReplayedItBringsTheSnapshotUpToDate() {
        start("--appendonly=yes");
        run("SET a 100", "SAVE", "MSET a 0 b 100");
        start("--appendonly=yes");

        server.engine().stop();

        expectAfterRestart("0", "100");
    }

    private void startWithAccounts(String... flags) {
        start(flags);
        run("MSET a 100 b 0");
        server.clock().creep(Duration.ofMillis(1));
    }

    private void expectAfterRestart(String a, String b, String... flags) {
        start(flags);
        client.expect("MGET a b", "[\"" + a + "\", \"" + b + "\"]");
    }

    private static String eval(String script) {
        return "EVAL " + Words.quote(Bytes.of(script)) + " 0";
    }
}
