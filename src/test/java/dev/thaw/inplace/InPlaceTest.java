package dev.thaw.inplace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.thaw.Thaw;
import dev.thaw.ThawException;
import dev.thaw.server.Server;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.Reply;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.TestServers;
import dev.thaw.testing.Unchecked;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InPlaceTest extends InPlaceFixture {
    private static final int HASH_LISTPACK = 16;

    @Test
    void damageInsideAValueIsAnErrorForThatKeyAloneAndOnlyWhenItIsDecoded() {
        Path file = write(RdbBytes.version(11)
                .expiresAt(clock.instant().plusSeconds(60))
                .key(HASH_LISTPACK, "bad")
                .listpack("f", 1, "f", 2)
                .stringKey("good", "v"));

        serveInPlace(file, (server, client) -> {
            client.expect("TYPE bad", "+hash");
            client.expect("TTL bad", ":60");
            client.expect("EXISTS bad", ":1");
            client.expect("KEYS *", "[\"bad\", \"good\"]");
            client.expect("SCAN 0 TYPE hash", "[\"0\", [\"bad\"]]");
            client.expect("DBSIZE", ":2");
            for (String command : List.of(
                    "HGETALL bad", "HSET bad g 1", "RENAME bad other", "EVAL \"return redis.call('HLEN', 'bad')\" 0")) {
                assertThat(client.call(command).text()).contains(file + " is damaged at offset 9, in key \"bad\"");
            }
            client.expect("GET good", "\"v\"");
            client.expect("SET bad mended", "+OK");
            client.expect("GET bad", "\"mended\"");
        });
    }

    @Test
    void aWrongChecksumACutOrARepeatedKeyIsFoundBeforeTheFirstReply() {
        byte[] sound = RdbBytes.version(11)
                .stringKey("a", "1")
                .stringKey("b", "2")
                .end()
                .bytes();
        byte[] flipped = sound.clone();
        flipped[13] ^= 1;

        assertThat(refusalOf(flipped)).contains("its checksum is");
        assertThat(refusalOf(Arrays.copyOf(sound, 18))).contains("in key \"b\": the data ends too soon");
        assertThat(refusalOf(RdbBytes.version(11)
                        .stringKey("a", "1")
                        .stringKey("a", "2")
                        .end()
                        .bytes()))
                .contains("offset 14, in key \"a\": database 0 has this key twice");
    }

    @Test
    void aSalvageServesTheKeysBeforeTheDamage() {
        Path file = RdbBytes.version(11)
                .stringKey("a", "1")
                .key(0, "b")
                .raw(40, 'x')
                .writeTo(directory.resolve("cut.rdb"));

        try (Thaw server = builder(file, true).set("salvage", "yes").start();
                RespClient client = new RespClient(server.port())) {
            client.expect("KEYS *", "[\"a\"]");
        }
    }

    @ParameterizedTest
    @CsvSource({"first, 1", "last, 2"})
    void aKeyInTwoShardsIsAnErrorUnlessOneIsToWin(String policy, String winner) {
        RdbBytes.version(11).stringKey("k", "1").stringKey("a", "1").end().writeTo(directory.resolve("1.rdb"));
        RdbBytes.version(11).stringKey("k", "2").stringKey("b", "1").end().writeTo(directory.resolve("2.rdb"));

        assertThatThrownBy(builder(directory, true)::start).hasMessageContaining("is in more than one input");
        try (Thaw server = builder(directory, true).set("on-conflict", policy).start();
                RespClient client = new RespClient(server.port())) {
            client.expect("GET k", "\"" + winner + "\"");
            client.expect("DBSIZE", ":3");
            assertThat(client.call("KEYS *").items()).hasSize(3);
        }
    }

    @Test
    void aFileThatIsOverwrittenGivesErrorsAndNeverTheNewBytes() {
        Instant soon = clock.instant().plusSeconds(60);
        Path file = write(withFiller(RdbBytes.version(11)
                .stringKey("value", "old")
                .stringKey("name", "v")
                .expiresAt(soon)
                .stringKey("time", "v")));

        serveInPlace(file, (server, client) -> {
            client.expect("STRLEN filler", ":20000");
            write(withFiller(RdbBytes.version(11)
                    .stringKey("value", "new")
                    .stringKey("nome", "v")
                    .expiresAt(soon.plusSeconds(1))
                    .stringKey("time", "v")));

            for (String command : List.of("GET value", "EXISTS name", "TTL time")) {
                assertThat(client.call(command).text()).as(command).contains("it has been changed since it was opened");
            }
            client.sendRaw("EXISTS name\r\n".repeat(8));
            assertThat(Stream.generate(client::receive).limit(8))
                    .as("a pipeline on one key")
                    .allMatch(reply -> reply.text().contains("it has been changed since it was opened"));
            assertThatThrownBy(() -> server.save(directory.resolve("saved.rdb")))
                    .isInstanceOf(ThawException.class);
            assertThat(directory.resolve("saved.rdb")).doesNotExist();
            server.reset();
            client.expect("GET value", "\"new\"");
        });
    }

    @Test
    void aWatchedKeyThatIsOverwrittenInTheFileCountsAsChanged() {
        Path file = write(withFiller(RdbBytes.version(11).stringKey("name", "v")));

        serveInPlace(file, (server, client) -> {
            try (RespClient other = new RespClient(server.port())) {
                Stream.of(client, other).forEach(watcher -> watcher.expect("WATCH name", "+OK"));
                client.expect("STRLEN filler", ":20000");
                write(withFiller(RdbBytes.version(11).stringKey("nome", "v")));

                client.expect("MULTI", "+OK");
                client.expect("SET made 1", "+QUEUED");
                client.call("EXEC");
                client.expect("EXISTS made", ":0");
                client.expect("FLUSHALL", "+OK");
            }
        });
    }

    @Test
    void aFileThatIsCutGivesErrorsHoweverOftenItIsRead() {
        Path file = write(numbered(5000));

        serveInPlace(file, (server, client) -> {
            String everyKey =
                    IntStream.range(0, 5000).mapToObj(i -> "k" + i).collect(Collectors.joining(" ", "EXISTS ", ""));
            IntStream.range(0, 50).forEach(round -> client.expect(everyKey, ":5000"));
            Unchecked.run(() -> Files.write(file, new byte[0]));

            for (int round = 0; round < 100; round++) {
                IntStream.range(0, 16).forEach(i -> client.send("GET k" + 100 * i));
                IntStream.range(0, 16)
                        .forEach(i -> assertThat(client.receive().text()).contains("cut short since it was opened"));
            }
            client.expect("PING", "+PONG");
        });
    }

    @Test
    void aFileThatIsDeletedIsStillServed() {
        Path file = write(numbered(3));

        serveInPlace(file, (server, client) -> {
            Unchecked.run(() -> Files.delete(file));
            client.expect("GET k2", "\"v2\"");
        });
    }

    @Test
    void keysExpireInTheOrderOfTheirDeadlinesWithNoCommandAskingForThem() {
        RdbBytes records = RdbBytes.version(11);
        List<Integer> seconds =
                new ArrayList<>(IntStream.rangeClosed(1, 100).boxed().toList());
        Collections.shuffle(seconds, new Random(1));
        seconds.forEach(
                second -> records.expiresAt(clock.instant().plusSeconds(second)).stringKey("k" + second, "v"));

        serveInPlace(write(records), (server, client) -> {
            client.expect("PERSIST k1", ":1");
            client.expect("CONFIG SET notify-keyspace-events Ex", "+OK");
            try (RespClient listener = new RespClient(server.port())) {
                listener.call("SUBSCRIBE __keyevent@0__:expired");
                server.advance(Duration.ofMillis(50_001));
                IntStream.rangeClosed(2, 50)
                        .forEach(second ->
                                assertThat(listener.receive().get(2).text()).isEqualTo("k" + second));
            }
            client.expect("DBSIZE", ":51");
            server.reset();
            client.expect("DBSIZE", ":100");
        });
    }

    @Test
    void aScanMeetsEveryKeyThoughKeysMoveIntoMemoryMeanwhile() {
        serveInPlace(write(numbered(1000)), (server, client) -> {
            Random random = new Random(1);
            Set<String> seen = new HashSet<>();
            String cursor = "0";
            do {
                Reply page = client.call("SCAN " + cursor);
                page.get(1).items().forEach(key -> seen.add(key.text()));
                cursor = page.get(0).text();
                IntStream.range(0, 5).forEach(i -> client.call("APPEND k" + random.nextInt(1000) + " x"));
            } while (!cursor.equals("0"));

            assertThat(seen).hasSize(1000);
        });
    }

    @Test
    void anAofIsReplayedOverABaseThatStaysInPlace() throws Exception {
        write(numbered(100));
        String[] flags = {"--dir=" + directory, "--dbfilename=dump.rdb", "--appendonly=yes", "--in-place=yes", "--save="
        };

        for (String expected : List.of("v7x", "v7xx", "v7xxx")) {
            try (Server server = TestServers.start(clock.time(), flags);
                    RespClient client = new RespClient(server.port())) {
                client.call("APPEND k7 x");
                client.expect("MGET k7 k8", "[\"" + expected + "\", \"v8\"]");
                server.stop();
            }
        }
    }

    private String refusalOf(byte[] content) {
        Path file = new RdbBytes().raw(content).writeTo(directory.resolve("dump.rdb"));
        return catchThrowable(builder(file, true)::start).getMessage();
    }

    private static RdbBytes withFiller(RdbBytes records) {
        return records.stringKey("filler", "x".repeat(20_000));
    }

    private static RdbBytes numbered(int keys) {
        RdbBytes records = RdbBytes.version(11);
        IntStream.range(0, keys).forEach(i -> records.stringKey("k" + i, "v" + i));
        return records;
    }
}
