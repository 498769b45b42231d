package dev.thaw.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.thaw.family.Catalog;
import dev.thaw.testing.Contents;
import dev.thaw.testing.RandomCommands;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** An engine on a directory and a disk of the test's own, which can be started again. */
abstract class StorageFixture {
    final FaultyDisk disk = new FaultyDisk();
    Executor syncs = Runnable::run;

    @TempDir
    Path directory;

    TestEngine server;
    Session client;

    /** Ends any earlier server as a kill would. */
    void start(String... flags) {
        stop();
        String[] all = Stream.concat(Stream.of("--dir=" + directory, "--dbfilename=dump.rdb"), Stream.of(flags))
                .toArray(String[]::new);
        server = new TestEngine(Catalog.COMMANDS, disk, syncs, all);
        client = server.connect();
    }

    @AfterEach
    void stop() {
        if (server != null) {
            server.close();
            server = null;
        }
    }

    void run(String... commands) {
        Stream.of(commands)
                .forEach(command ->
                        assertThat(client.call(command).type()).as(command).isNotEqualTo('-'));
    }

    /** One tick writes a snapshot, and the next notes the outcome. */
    void letBackgroundWorkFinish() {
        server.advance(Duration.ZERO);
        server.advance(Duration.ZERO);
    }

    /** Seeded commands of every family, with random and timed ones among them. */
    Runnable randomWrites(long seed, boolean forRedis74) {
        Random random = new Random(seed);
        List<RandomCommands> families = RandomCommands.families().stream()
                .map(family -> new RandomCommands(family, seed, forRedis74))
                .toList();
        return () -> {
            int family = random.nextInt(families.size());
            client.call("SELECT " + family);
            families.get(family).next().forEach(line -> client.call(line.replaceFirst("^~ ", "")));
            client.call(List.of("SPOP k1", "XADD auto * f v", "EXPIRE k2 2000000000", "SETEX timed 2000000000 v")
                    .get(random.nextInt(4)));
        };
    }

    List<JsonNode> contents() {
        return Contents.of(server.connect());
    }

    String[] files(String subdirectory) {
        return directory.resolve(subdirectory).toFile().list();
    }
}
