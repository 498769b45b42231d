package dev.thaw.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.testing.Contents;
import dev.thaw.testing.ManualClock;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.RedisAsJudge;
import dev.thaw.testing.TestEngine;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SnapshotSavingTest extends StorageFixture {
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aBackgroundSaveHoldsExactlyTheInstantAtWhichItBegan(long seed) {
        start("--save", "");
        Runnable write = randomWrites(seed, true);
        IntStream.range(0, 2000).forEach(i -> write.run());
        for (int i = 0; i < 6000; i++) {
            run(
                    "SELECT " + i % 3,
                    "SET s" + i + " v",
                    "SADD set " + i,
                    "HSET hash " + i + " v",
                    "ZADD zset 1 " + i,
                    "RPUSH list " + "x".repeat(40));
        }
        List<JsonNode> before = contents();
        server.clock().creep(Duration.ofMillis(1));

        client.expect("BGSAVE", "+Background saving started");
        Random random = new Random(seed);
        int slices = 0;
        for (; !server.engine().tick(); slices++) {
            write.run();
            int n = random.nextInt(6000);
            run(
                    "SELECT " + n % 3,
                    "DEL s" + n,
                    "SET new" + n + " v",
                    "APPEND s" + (n + 3) + " more",
                    "EXPIRE s" + (n + 6) + " 1000");
            List<String> upheavals = List.of(
                    "SREM set " + n,
                    "HDEL hash " + n,
                    "ZPOPMIN zset",
                    "LPOP list",
                    "RENAME list zset",
                    "SWAPDB 0 2",
                    "FLUSHDB");
            client.call(random.nextInt(12) == 0 ? upheavals.get(random.nextInt(upheavals.size())) : "PING");
        }
        start();

        assertThat(slices).isGreaterThan(50);
        Contents.assertSame(contents(), before);
    }

    @Test
    void redisFindsTheSameDataOfEveryFamily() throws SnapshotException {
        start();
        Runnable write = randomWrites(4, false);
        IntStream.range(0, 3000).forEach(i -> write.run());
        run("RPUSH long " + "y".repeat(20_000) + " -1 " + "z".repeat(300), "SAVE");

        RedisAsJudge.assertOpensTheSame(directory.resolve("dump.rdb"), contents());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "RPUSH l a;SADD s a;ZADD z 1 a;HSET h f v | 9",
                "XADD x 1 f v;XGROUP CREATE x g 0;XREADGROUP GROUP g c STREAMS x >;XGROUP CREATECONSUMER x g idle | 9",
                "XADD x 1 f v;XDEL x 1 | 10",
                "HSET h f v;HEXPIRE h 100 FIELDS 1 f | 12"
            })
    void theVersionIsTheOldestThatLosesNothing(String commands, int version) throws IOException {
        start("--enable-debug-command", "yes");
        run(commands.split(";", -1));
        Supplier<Object> state =
                () -> List.of(contents(), client.call("XINFO STREAM x FULL").toString());
        Object before = state.get();
        run("DEBUG RELOAD");

        assertThat(Files.readAllBytes(directory.resolve("dump.rdb")))
                .startsWith(RdbBytes.version(version).bytes());
        assertThat(state.get()).isEqualTo(before);
    }

    @Test
    void savePointsWaitForTheirTimeAndForChanges() {
        start("--save", "60 2");
        run("SET brief v PX 1");
        server.advance(Duration.ofSeconds(61));
        assertThat(client.info("rdb_changes_since_last_save"))
                .isEqualTo("2"); // The value and its expiry; not the expiring.
        letBackgroundWorkFinish();
        client.expect("LASTSAVE", ":" + server.clock().instant().getEpochSecond());

        run("SET k v");
        server.advance(Duration.ofSeconds(61));
        assertThat(client.info("rdb_saves")).isEqualTo("1");
    }

    @Test
    void onlyAServerWithAPlaceForItsDataSavesByItself() {
        start();

        client.expect("CONFIG GET save", "[\"save\", \"3600 1 300 100 60 10000\"]");
        new TestEngine().connect().expect("CONFIG GET save", "[\"save\", \"\"]");
    }

    @Test
    void aServerThatOnlyReadsMakesNoFileEvenAsKeysExpire() {
        RdbBytes.version(9)
                .expiresAt(ManualClock.START.plusSeconds(1))
                .stringKey("k", "v")
                .end()
                .writeTo(directory.resolve("dump.rdb"));
        start();
        server.advance(Duration.ofHours(2));
        client.expect("GET k", "nil");
        server.engine().stop();

        assertThat(server.hasShutDown()).isTrue();
        assertThat(files("")).containsExactly("dump.rdb");
    }

    @Test
    void anotherServersFileIsKeptOnceAndOnlyOnce() {
        byte[] original = RdbBytes.version(11).stringKey("k", "v").end().bytes();
        new RdbBytes().raw(original).writeTo(directory.resolve("dump.rdb"));
        start();
        run("SAVE", "SAVE");
        start();
        run("SET k w");
        client.send("SHUTDOWN");

        assertThat(files("")).containsExactlyInAnyOrder("dump.rdb", "dump.rdb.original");
        assertThat(directory.resolve("dump.rdb.original")).hasBinaryContent(original);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aWrappedOrSalvagedFileIsNeverWrittenOver(boolean wrapped) {
        RdbBytes file = new RdbBytes()
                .text(wrapped ? "$1\r\n" : "")
                .raw(RdbBytes.version(9).stringKey("k", "v").end().bytes());
        file.writeTo(directory.resolve("dump.rdb"));
        start("--salvage", wrapped ? "no" : "yes");
        run("SET k w", "SAVE");

        client.expect("CONFIG GET save", "[\"save\", \"\"]");
        assertThat(directory.resolve("dump.rdb")).hasBinaryContent(file.bytes());
        assertThat(directory.resolve("dump.rdb.saved-by-thaw.rdb")).exists();
    }

    @Test
    void aFrozenClockRefusesEveryWayOfWriting() {
        start("--as-of", "snapshot");

        assertThat(List.of(
                        "SAVE",
                        "BGSAVE",
                        "BGREWRITEAOF",
                        "SHUTDOWN SAVE",
                        "CONFIG SET save \"1 1\"",
                        "CONFIG SET appendonly yes"))
                .allSatisfy(command -> assertThat(client.call(command).text()).contains("never writes to disk"));
        assertThat(files("")).isEmpty();
    }

    @Test
    void ofTwoServersOnOneFileOnlyTheFirstToWriteMay() {
        start();
        try (TestEngine rival = new TestEngine("--dir=" + directory, "--dbfilename=dump.rdb")) {
            run("SET k v");

            assertThat(rival.connect().call("SET k w").text()).contains("MISCONF", "is being written by process");
        }
    }

    @Test
    void theFileIsDurableBeforeItsNameAndItsNameAfter() {
        start();
        run("SAVE");

        assertThat(disk.operations).endsWith("WRITE", "SYNC", "RENAME", "SYNC DIRECTORY");
    }

    @ParameterizedTest
    @EnumSource
    void aFailedSaveKeepsTheOldFileStopsWritesAndHoldsUpAShutdown(FaultyDisk.Fault fault) throws IOException {
        start();
        run("SET k old", "SAVE", "SET k new");
        byte[] old = Files.readAllBytes(directory.resolve("dump.rdb"));
        disk.fail(fault);
        run("BGSAVE");
        letBackgroundWorkFinish();

        assertThat(directory.resolve("dump.rdb")).hasBinaryContent(old);
        assertThat(files("")).containsExactlyInAnyOrder("dump.rdb", "dump.rdb.lock");
        assertThat(client.call("SET k newer").text()).contains("MISCONF", "No space left");
        client.expect("SHUTDOWN", "-ERR Errors trying to SHUTDOWN. Check logs.");
        client.expect("GET k", "\"new\"");

        disk.mend();
        run("SAVE", "SET k newer");
    }
}
