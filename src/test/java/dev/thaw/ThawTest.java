package dev.thaw;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.ConfigFactory;
import dev.thaw.testing.ManualClock;
import dev.thaw.testing.RespClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ThawTest {
    private static final Thaw.Builder SHOP = Thaw.builder().snapshotResource("fixtures/shop.jsonl");

    @TempDir
    Path directory;

    @Test
    void movingTimeExpiresKeysFiresEventsAndEndsWaits() {
        try (Thaw thaw = Thaw.builder()
                        .clock(new ManualClock())
                        .set("notify-keyspace-events", "Ex")
                        .start();
                RespClient client = new RespClient(thaw.port());
                RespClient listener = new RespClient(thaw.port())) {
            listener.call("SUBSCRIBE __keyevent@0__:expired");
            client.sendRaw("SET k v EX 60\r\nBLPOP never 3000\r\n");
            client.expectNext("+OK");
            thaw.advance(Duration.ofHours(1));
            assertThat(listener.receive().get(2).text()).isEqualTo("k");
            client.expectNext("nil[]");
            assertThat(client.call("TIME").get(0).number()).isEqualTo(ManualClock.START.getEpochSecond() + 3600);
        }
    }

    @Test
    void resetGoesBackToTheSnapshotAndKeepsConnections() {
        try (Thaw thaw = SHOP.start();
                RespClient client = new RespClient(thaw.port())) {
            client.expect("RENAME shop:name other", "+OK");
            thaw.fail("EXISTS", "ERR no");
            thaw.reset();
            client.expect("EXISTS shop:name product:1", ":2");
            client.expect("DBSIZE", ":2");
        }
    }

    @Test
    void aResetThatFailsLeavesTheDataAsItWas() throws IOException {
        Path file = Files.writeString(directory.resolve("a.jsonl"), "{\"key\": \"k\", \"value\": 1}");
        try (Thaw thaw = Thaw.builder().snapshot(file).start();
                RespClient client = new RespClient(thaw.port())) {
            Files.writeString(file, "{\"key\": \"other\", \"value\": 1}\n{");
            assertThatThrownBy(thaw::reset).isInstanceOf(ThawException.class).hasMessageContaining("line 2");
            client.expect("KEYS *", "[\"k\"]");
        }
    }

    @Test
    void onlySaveWritesAFile() {
        try (Thaw thaw = SHOP.start();
                RespClient client = new RespClient(thaw.port())) {
            assertThat(client.call("SAVE").text()).contains("no place for files");
            thaw.save(directory.resolve("saved.rdb"));
            assertThatThrownBy(() -> thaw.save(directory.resolve("missing/saved.rdb")))
                    .hasMessageContaining("Cannot save");
        }
        assertThat(directory.toFile().list()).containsExactly("saved.rdb");
        try (SnapshotReader keys = SnapshotReader.open(directory.resolve("saved.rdb"))) {
            assertThat(keys)
                    .toIterable()
                    .extracting(SnapshotEntry::value)
                    .containsExactlyInAnyOrder(List.of("Frost & Fern"), List.of("name", "Enamel mug", "price", "12"));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void givenADirectoryItKeepsItsDataThereFromTheSeedOn(boolean logged) {
        Thaw.Builder builder = Thaw.builder()
                .snapshotResource("fixtures/shop.jsonl")
                .set("dir", directory)
                .set("appendonly", logged);
        for (int run = 1; run <= 2; run++) {
            try (Thaw thaw = builder.start();
                    RespClient client = new RespClient(thaw.port())) {
                client.expect("HINCRBY product:1 price 1", ":" + (12 + run));
            }
        }
    }

    @Test
    void chosenCommandsFailAndConnectionsDrop() {
        try (Thaw thaw = Thaw.builder().start();
                RespClient client = new RespClient(thaw.port())) {
            thaw.failNext(2, "incr", "TRYAGAIN later");
            thaw.fail("CLIENT", "ERR no");
            List.of("-TRYAGAIN later", "-TRYAGAIN later", ":1").forEach(reply -> client.expect("INCR n", reply));
            client.expect("CLIENT ID", "-ERR no");
            assertThatThrownBy(() -> thaw.fail("GTE", "ERR no")).hasMessageContaining("no command");
            thaw.dropConnections();
            assertThatThrownBy(() -> client.call("PING")).hasCauseInstanceOf(IOException.class);
        }
    }

    @Test
    void aStartThatFailsGivesTheCause() {
        assertThatThrownBy(Thaw.builder().set("databses", 1)::start)
                .isInstanceOf(ThawException.class)
                .hasMessageContaining("did you mean databases?");
        assertThatThrownBy(Thaw.builder().snapshotResource("missing.rdb")::start)
                .hasMessageContaining("no resource missing.rdb");
        assertThatThrownBy(Thaw.builder().snapshot(Path.of("pom.xml"))::start).hasMessageContaining("not a snapshot");
        try (Thaw first = Thaw.builder().start()) {
            assertThatThrownBy(Thaw.builder().set("port", first.port())::start).hasMessageContaining("in use");
        }
    }

    @Test
    void asAGuestItLeavesTheHostsSystemAsItWas() throws IOException {
        ActorTestKit host = ActorTestKit.create();
        try {
            Thaw.Builder builder = Thaw.builder()
                    .actorSystem(host.system())
                    .snapshotResource("fixtures/shop.jsonl")
                    .config(ConfigFactory.parseString("thaw.databases = 3"));
            int port;
            try (Thaw first = builder.start();
                    Thaw second = builder.start();
                    RespClient one = new RespClient(first.port());
                    RespClient other = new RespClient(second.port())) {
                one.expect("DEL shop:name", ":1");
                other.expect("EXISTS shop:name", ":1");
                other.expect("CONFIG GET databases", "[\"databases\", \"3\"]");
                port = first.port();
            }
            assertFree(port);
            assertThat(host.system().getWhenTerminated().toCompletableFuture()).isNotDone();
            assertThat(host.system().settings().config().root().render()).doesNotContain("thaw-", "dev.thaw");
        } finally {
            host.shutdownTestKit();
        }
    }

    @Test
    void twoHundredServersLeaveNoThreadOrPortBehind() throws Exception {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        for (int i = 0; i < 200; i++) {
            Thaw thaw = SHOP.start();
            try (thaw;
                    RespClient client = new RespClient(thaw.port())) {
                client.expect("EVAL \"for i = 1, 2 do end return 1\" 0", ":1");
                thaw.save(directory.resolve("saved.rdb"));
            }
            assertFree(thaw.port());
        }
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (!before.contains(thread) && !thread.getName().startsWith("ForkJoinPool.commonPool")) {
                thread.join(3000);
                assertThat(thread.isAlive()).as(thread.getName()).isFalse();
            }
        }
    }

    private static void assertFree(int port) throws IOException {
        new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
    }
}
