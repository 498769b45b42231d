package dev.thaw.persistence;

import static dev.thaw.testing.RespClient.encode;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.thaw.client.Connection;
import dev.thaw.testing.Contents;
import dev.thaw.testing.ManualClock;
import dev.thaw.testing.Prerequisites;
import dev.thaw.testing.Programs;
import dev.thaw.testing.RandomCommands;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.Session;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AofTest extends StorageFixture {
    private static final String FIRST = "appendonlydir/appendonly.aof.1.incr.aof";
    private static final String MANIFEST = "appendonlydir/appendonly.aof.manifest";

    @Test
    void aNewLogIsOneEmptyIncrement() {
        startLogging();

        assertThat(directory.resolve(MANIFEST)).hasContent("file appendonly.aof.1.incr.aof seq 1 type i\n");
        assertThat(directory.resolve(FIRST)).isEmptyFile();
    }

    @Test
    void effectsAreLoggedAndNotRequests() {
        startLogging();
        run("SET k v EX 1", "GET k", "DEL nosuch", "SADD s a", "MULTI", "SPOP s", "XADD x * f v", "EXEC");
        server.advance(Duration.ofSeconds(2));

        assertThat(directory.resolve(FIRST))
                .hasContent(encode(
                        "SELECT 0",
                        "SET k v PXAT 978307201000",
                        "SADD s a",
                        "MULTI",
                        "SREM s a",
                        "XADD x 978307200000-0 f v",
                        "EXEC",
                        "DEL k"));
    }

    @Test
    void hsetexIsLoggedInCommandsThatOlderServersKnow() {
        startLogging();
        run("HSETEX h EX 1 FIELDS 1 f v", "HSETEX h FNX FIELDS 1 f x", "HSETEX h KEEPTTL FIELDS 1 f w");
        String deadline = "HPEXPIREAT h 978307201000 FIELDS 1 f";

        assertThat(directory.resolve(FIRST))
                .hasContent(encode(
                        "SELECT 0", "MULTI", "HSET h f v", deadline, "EXEC", "MULTI", "HSET h f w", deadline, "EXEC"));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2})
    void randomWritesComeBackAfterAKillThroughAnyNumberOfRewrites(long seed) {
        startLogging("--auto-aof-rewrite-min-size", seed == 1 ? "1gb" : "20kb");
        Runnable write = randomWrites(seed, true);
        for (int i = 0; i < 4000; i++) {
            write.run();
            server.advance(Duration.ZERO);
        }
        List<JsonNode> before = contents();
        assertThat(client.info("aof_rewrites").equals("0")).isEqualTo(seed == 1);
        startLogging();

        Contents.assertSame(contents(), before);
    }

    @Test
    void nothingExpiresWhileABaseOrALogIsReplayed() throws IOException {
        Instant past = ManualClock.START.minusSeconds(5);
        Files.createDirectory(directory.resolve("appendonlydir"));
        RdbBytes.version(9).expiresAt(past).stringKey("a", "1").end().writeTo(directory.resolve("appendonlydir/base"));
        write(
                FIRST,
                encode(
                        "PERSIST a",
                        "SET b 2 PXAT " + past.toEpochMilli(),
                        "PERSIST b",
                        "SET c 3",
                        "PEXPIREAT c 5",
                        "APPEND c 4"));
        write(
                MANIFEST,
                "# a comment\r\nfile \"base\" seq 1 type b\nfile gone seq 1 type h\nseq 1 type i file appendonly.aof.1.incr.aof startoffset 0\n");
        startLogging();

        client.expect("MGET a b c", "[\"1\", \"2\", nil]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"snapshot", "commands", "preamble"})
    void aSnapshotOrALogOfTheOldFormBecomesTheBase(String form) {
        RdbBytes snapshot = RdbBytes.version(9).stringKey("k", "v").end();
        switch (form) {
            case "snapshot" -> snapshot.writeTo(directory.resolve("dump.rdb"));
            case "commands" -> write("appendonly.aof", "#TS:1\r\n" + encode("SET k v"));
            default -> snapshot.text(encode("DEL k", "APPEND k v")).writeTo(directory.resolve("appendonly.aof"));
        }
        startLogging();
        run("APPEND k !");
        startLogging();

        client.expect("GET k", "\"v!\"");
        assertThat(files("appendonlydir"))
                .containsExactlyInAnyOrder(
                        "appendonly.aof.1.base.rdb", "appendonly.aof.1.incr.aof", "appendonly.aof.manifest");
    }

    @Test
    void aLogCutAnywhereInItsLastTransactionLosesOnlyThat() {
        startLogging();
        String whole = encode("SET a 1");
        String last = encode("MULTI", "SET a 2", "SET b 2", "EXEC");
        for (int cut = 1; cut < last.length(); cut++) {
            stop();
            write(FIRST, whole + last.substring(0, cut));
            startLogging();
            run("SET c 3");
            startLogging();

            client.expect("MGET a b c", "[\"1\", nil, \"3\"]");
        }
    }

    @ParameterizedTest
    @CsvSource({"junk, 27, \"j\" where \"*\" belongs", "*1|$x|, 32, a length is no number"})
    void damageBeforeTheEndIsRefusedWithItsPlace(String damage, int offset, String cause) {
        startLogging();
        stop();
        String content = encode("SET a 1") + damage.replace("|", "\r\n") + encode("SET b 2");
        write(FIRST, content);

        assertThatThrownBy(this::startLogging)
                .hasMessageContainingAll("1.incr.aof is damaged at offset " + offset, cause);
        assertThat(directory.resolve(FIRST)).hasContent(content);
    }

    @Test
    void theLogCanBeSwitchedOnWhileRunningAndARewriteWaitsForATransaction() {
        start("--save", "");
        run("RPUSH l a", "CONFIG SET appendonly yes", "RPUSH l b");
        letBackgroundWorkFinish();
        run("MULTI", "RPUSH l c", "BGREWRITEAOF", "RPUSH l d", "EXEC");
        letBackgroundWorkFinish();
        startLogging();

        client.expect("LRANGE l 0 -1", "[\"a\", \"b\", \"c\", \"d\"]");
        assertThat(files("appendonlydir"))
                .containsExactlyInAnyOrder(
                        "appendonly.aof.2.base.rdb", "appendonly.aof.2.incr.aof", "appendonly.aof.manifest");
    }

    @Test
    void underAlwaysRepliesWaitForTheDiskAndShareItsWork() {
        Queue<Runnable> pending = new ArrayDeque<>();
        syncs = pending::add;
        startLogging("--appendfsync", "always");
        List<Session> later = List.of(server.connect(), server.connect());
        client.send("SET a 1");
        later.forEach(session -> session.send("INCR b"));
        client.expectNothing();

        pending.remove().run();
        server.advance(Duration.ZERO);
        client.expectNext("+OK");
        later.forEach(Session::expectNothing);

        pending.remove().run();
        server.advance(Duration.ZERO);
        assertThat(later).map(session -> session.receive().number()).containsExactly(1L, 2L);
        assertThat(pending).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"WRITE", "SYNC"})
    void aWriteThatCannotBeMadeDurableIsNeverAcknowledgedAndTheLogRecovers(FaultyDisk.Fault fault) {
        startLogging("--appendfsync", "always");
        disk.fail(fault);
        client.send("INCR n");
        server.advance(Duration.ZERO);
        client.expectNothing();
        assertThat(client.connection().state()).isEqualTo(Connection.State.ABORT);
        assertThat(server.connect().call("INCR n").text()).startsWith("MISCONF");

        letBackgroundWorkFinish();
        disk.mend();
        server.advance(Duration.ofSeconds(5));
        letBackgroundWorkFinish();
        Session next = server.connect();
        next.send("INCR n");
        server.advance(Duration.ZERO);
        next.expectNext(":2");
        startLogging();
        client.expect("GET n", "\"2\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"everysec", "no"})
    void aWriteThatCannotBeAppendedIsNotAcknowledgedUnderAnyPolicy(String policy) {
        startLogging("--appendfsync", policy);
        disk.fail(FaultyDisk.Fault.WRITE);

        client.send("INCR n");
        letBackgroundWorkFinish();

        client.expectNothing();
        assertThat(client.connection().state()).isEqualTo(Connection.State.ABORT);
        Session later = server.connect();
        assertThat(later.call("INCR n").text()).startsWith("MISCONF");
        later.expect("EXISTS other", ":0");
    }

    @Test
    void whileTheFirstBaseCannotBeWrittenWritesAreRefused() {
        start("--save", "");
        run("SET k v");
        disk.fail(FaultyDisk.Fault.RENAME);

        run("CONFIG SET appendonly yes");
        letBackgroundWorkFinish();

        assertThat(client.info("aof_last_write_status")).isEqualTo("err");
        assertThat(client.call("SET k w").text()).startsWith("MISCONF").contains("no base");
        disk.mend();
        server.advance(Duration.ofSeconds(5));
        letBackgroundWorkFinish();
        run("APPEND k !");
        startLogging();
        client.expect("GET k", "\"v!\"");
    }

    @Test
    void aTransactionTooLongToHoldIsReplayedWholeOrNotAtAll() {
        startLogging();
        stop();
        String whole = encode("MULTI") + encode("INCR n").repeat(50_000) + encode("EXEC");
        write(FIRST, whole + encode("INCR n") + whole.substring(0, whole.length() - 1));

        startLogging();

        client.expect("GET n", "\"50001\"");
    }

    @Test
    void aSnapshotThatWasPutBesideTheAofIsKeptAsAnOriginal() throws IOException {
        start();
        run("SET only-in-the-backup v", "SAVE");
        stop();
        Path backup = Files.move(directory.resolve("dump.rdb"), directory.resolve("backup"));
        startLogging();
        run("SET k v", "SAVE");
        Files.copy(backup, directory.resolve("dump.rdb"), StandardCopyOption.REPLACE_EXISTING);

        startLogging();
        run("SAVE");

        assertThat(directory.resolve("dump.rdb.original")).hasSameBinaryContentAs(backup);
    }

    @Test
    void theAofsOwnSnapshotIsReplacedWithNoOriginal() {
        for (int life = 0; life < 3; life++) {
            startLogging();
            run("INCR n", "SAVE");
        }

        assertThat(files("")).noneMatch(name -> name.contains("original"));
    }

    @Test
    void aSnapshotNoteOfTheFirstVersionIsUnderstood() {
        SnapshotNote note = new SnapshotNote(Path.of("src/test/fixtures/snapshot-note-1/appendonly.aof.snapshot"));

        assertThat(note.describes(Path.of("src/test/fixtures/format-1/dump.rdb")))
                .isTrue();
        assertThat(note.describes(Path.of("examples/shop.rdb"))).isFalse();
    }

    @Test
    void aReplicaWhoseSnapshotIsCancelledIsReleased() {
        startLogging();
        IntStream.range(0, 1000).forEach(i -> run("SET k" + i + " v"));
        Session replica = server.connect();
        replica.send("PSYNC ? -1");
        server.engine().tick();
        disk.fail(FaultyDisk.Fault.RENAME);

        assertThat(client.call("SHUTDOWN SAVE").text()).contains("Errors trying to SHUTDOWN");
        letBackgroundWorkFinish();

        assertThat(replica.connection().state()).isNotEqualTo(Connection.State.OPEN);
    }

    @ParameterizedTest
    @EnumSource(names = {"SYNC", "RENAME"})
    void aFailedRewriteLosesNothing(FaultyDisk.Fault fault) {
        startLogging("--appendfsync", "no");
        run("INCR n", "BGREWRITEAOF", "INCR n");
        disk.fail(fault);
        letBackgroundWorkFinish();
        assertThat(client.info("aof_last_bgrewrite_status")).isEqualTo("err");
        disk.mend();
        run("INCR n");
        startLogging();

        client.expect("GET n", "\"3\"");
    }

    @Test
    void redisStartsFromOurDirectoryAndWeFromItsAdditions() {
        startLogging();
        Runnable write = randomWrites(5, false);
        IntStream.range(0, 1500).forEach(i -> write.run());
        run("BGREWRITEAOF");
        letBackgroundWorkFinish();
        IntStream.range(0, 1500).forEach(i -> write.run());
        List<JsonNode> ours = contents();
        stop();
        assertThat(Programs.run(
                        Prerequisites.program("redis-check-aof"),
                        directory.resolve(MANIFEST).toString()))
                .contains("All AOF files and manifest are valid");

        List<JsonNode> theirs;
        try (ServerProcess redis = ServerProcess.redis(directory, "--appendonly", "yes", "--appendfsync", "always");
                RespClient judge = redis.connect()) {
            Contents.assertSame(Contents.of(judge), ours);
            RandomCommands.families().forEach(family -> {
                RandomCommands commands = new RandomCommands(family, 6, false);
                judge.call("SELECT " + (7 + family.length() % 9));
                IntStream.range(0, 100)
                        .forEach(i -> commands.next().forEach(line -> judge.call(line.replaceFirst("^~ ", ""))));
            });
            theirs = Contents.of(judge);
        }
        startLogging();
        Contents.assertSame(contents(), theirs);
    }

    private void startLogging(String... flags) {
        start(Stream.concat(Stream.of("--appendonly=yes", "--save="), Stream.of(flags))
                .toArray(String[]::new));
    }

    private void write(String file, String latin1) {
        new RdbBytes().text(latin1).writeTo(directory.resolve(file));
    }
}
