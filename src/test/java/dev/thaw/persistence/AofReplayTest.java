package dev.thaw.persistence;

import static dev.thaw.testing.RespClient.encode;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.testing.ManualClock;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.Unchecked;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An AOF that is sound, and has commands that fail on replay. */
class AofReplayTest extends StorageFixture {
    private static final String FIRST = encode("SET a 1");

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "ROAR.SET j $ 1 | \"ROAR.SET\" at offset 27 (it has no such command)",
                "SET a 2 IFSOMETHING 1 | \"SET\" at offset 27 (it answers \"ERR syntax error\")",
                "XADD s NEWOPTION 1-1 f v | \"XADD\" at offset 27",
                "INCR a 2 | \"INCR\" at offset 27 (it takes another number of arguments)",
                "SHUTDOWN | \"SHUTDOWN\" at offset 27 (it has no place in an AOF)",
                "EVAL \"redis.pcall('ROAR.SET', 'j')\" 0 | \"EVAL\" at offset 27"
            })
    void oneThatThawDoesNotUnderstandRefusesTheStartAndIsNotCalledDamage(String command, String named) {
        Path aof = writeAof(FIRST + encode(command, "SET b 2"));

        assertThatThrownBy(() -> start("--appendonly=yes"))
                .hasMessageContainingAll(
                        aof + " is sound, but Thaw cannot replay " + named, "BGREWRITEAOF", "--salvage yes")
                .message()
                .doesNotContain("damaged", " cut ");
    }

    @Test
    void salvageSkipsThoseAndLeavesTheFilesUntouched() {
        String content = FIRST + encode("MULTI", "ROAR.SET j $ 1", "SET b 2", "EXEC", "SET a 2 IFSOMETHING 1")
                + "*3\r\n$3\r\nSE";
        Path aof = writeAof(content);

        start("--appendonly=yes", "--salvage=yes");
        run("SET c 3", "SAVE");

        client.expect("MGET a b", "[\"1\", \"2\"]");
        assertThat(client.info("aof_enabled")).isEqualTo("0");
        assertThat(client.call("BGREWRITEAOF").type()).isEqualTo('-');
        assertThat(client.call("CONFIG SET appendonly yes").text()).contains("holds commands that were skipped");
        server.engine().stop();
        assertThat(aof).hasContent(content);
        assertThat(files("appendonlydir"))
                .containsExactlyInAnyOrder("appendonly.aof.manifest", "appendonly.aof.1.incr.aof");
    }

    @Test
    void aClaimKeepsItsTimeEvenIfThatLiesAheadOfTheClock() {
        long ahead = ManualClock.START.plusSeconds(60).toEpochMilli();
        writeAof(encode("XADD s 1-1 f v", "XGROUP CREATE s g 0", "XCLAIM s g c 0 1-1 TIME " + ahead + " FORCE JUSTID"));
        start("--appendonly=yes");
        server.advance(Duration.ofSeconds(61));

        assertThat(client.call("XPENDING s g - + 1").get(0).get(2).number()).isEqualTo(1000);
    }

    @Test
    void salvageWithNothingToSkipKeepsTheAofOn() {
        writeAof(FIRST);

        start("--appendonly=yes", "--salvage=yes");

        assertThat(client.info("aof_enabled")).isEqualTo("1");
    }

    @Test
    void anErrorThatTheWriterMetTooIsNoReasonToRefuse() {
        writeAof(encode(
                "SET text abc",
                "MULTI",
                "INCR text",
                "LPUSH text x",
                "RENAME nosuch k",
                "XADD s 5-5 f v",
                "XADD s 1-1 f v",
                "INCR n",
                "EXEC",
                "EVAL \"redis.call('INCR', 'n') error('late')\" 0"));

        start("--appendonly=yes");

        client.expect("MGET text n", "[\"abc\", \"2\"]");
    }

    private Path writeAof(String latin1) {
        Path folder = Unchecked.get(() -> Files.createDirectory(directory.resolve("appendonlydir")));
        new RdbBytes()
                .text("file appendonly.aof.1.incr.aof seq 1 type i\n")
                .writeTo(folder.resolve("appendonly.aof.manifest"));
        return new RdbBytes().text(latin1).writeTo(folder.resolve("appendonly.aof.1.incr.aof"));
    }
}
