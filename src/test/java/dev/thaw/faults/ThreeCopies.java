package dev.thaw.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.thaw.bytes.Bytes;
import dev.thaw.client.Connection;
import dev.thaw.family.Catalog;
import dev.thaw.platform.Disk;
import dev.thaw.testing.Caller;
import dev.thaw.testing.Contents;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import dev.thaw.testing.Unchecked;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A primary with an AOF and a replica, all in the test's thread. The other two copies are made from the bytes that it puts out. */
final class ThreeCopies implements AutoCloseable {
    static final String SHOWS_PRODUCERS = "--redis-version=8.8.0";

    private static final Pattern PRODUCER_FIGURE = Pattern.compile("\"(idmp|pids|iids)-\\w+\", :\\d+");

    private final TestEngine primary;
    private final Path aofDirectory;
    private final Follower replica = new Follower();
    private final Follower restarted = new Follower();
    private Session link;
    private String manifest = "";
    private long aofRead;

    ThreeCopies(Path directory) {
        Disk withoutFsync = new Disk() {
            @Override
            public void sync(FileChannel file) {}

            @Override
            public void syncDirectoryOf(Path file) {}
        };
        primary = new TestEngine(
                Catalog.COMMANDS,
                withoutFsync,
                Runnable::run,
                "--dir=" + directory,
                "--appendonly=yes",
                "--save=",
                SHOWS_PRODUCERS,
                "--notify-keyspace-events=KEA");
        aofDirectory = directory.resolve("appendonlydir");
        link = fullSync();
    }

    TestEngine primary() {
        return primary;
    }

    /** Returns what all three hold. */
    List<Object> assertEqual() {
        primary.settle();
        if (link.connection().state() != Connection.State.OPEN) {
            primary.engine().disconnect(link.connection());
            link = fullSync();
        }
        replica.apply(link.receiveRaw());
        Unchecked.run(this::followAof);
        Session reader = primary.connect();
        List<Object> held = contentsOf(reader);
        primary.engine().disconnect(reader.connection());
        assertThat(contentsOf(replica.reader())).as("the replica").isEqualTo(held);
        assertThat(contentsOf(restarted.reader())).as("the AOF").isEqualTo(held);
        return held;
    }

    @Override
    public void close() {
        primary.close();
        replica.close();
        restarted.close();
    }

    private static List<Object> contentsOf(Caller server) {
        List<JsonNode> keys = Contents.of(server);
        return List.of(
                keys,
                keys.stream()
                        .filter(key -> key.get("value").isNull())
                        .map(key ->
                                server.call("DUMP " + key.get("key").asText()).toString())
                        .toList(),
                server.call("FUNCTION LIST WITHCODE").toString(),
                PRODUCER_FIGURE
                        .matcher(server.call("XINFO STREAM k").toString())
                        .results()
                        .map(MatchResult::group)
                        .toList());
    }

    private Session fullSync() {
        Session session = primary.connect();
        session.send("PSYNC ? -1");
        IntStream.range(0, 4).forEach(tick -> primary.settle());
        Bytes sent = session.receiveRaw();
        Matcher head = Pattern.compile("\\$(\\d+)\r\n").matcher(sent.latin1());
        assertThat(head.find()).as("a snapshot in %s", sent).isTrue();
        int end = head.end() + Integer.parseInt(head.group(1));
        replica.startFrom(sent.slice(head.end(), end));
        replica.apply(sent.slice(end));
        return session;
    }

    /** The manifest lists perhaps a base, and then one increment. */
    private void followAof() throws IOException {
        String listed = Files.readString(aofDirectory.resolve("appendonly.aof.manifest"));
        List<Path> files = listed.lines()
                .map(line -> aofDirectory.resolve(line.split(" ", -1)[1]))
                .toList();
        if (!listed.equals(manifest) && files.size() > 1) {
            assertThat(files).hasSize(2);
            restarted.startFrom(Bytes.wrap(Files.readAllBytes(files.get(0))));
            aofRead = 0;
        }
        manifest = listed;
        try (InputStream increment = Files.newInputStream(files.get(files.size() - 1))) {
            increment.skipNBytes(aofRead);
            Bytes added = Bytes.wrap(increment.readAllBytes());
            aofRead += added.length();
            restarted.apply(added);
        }
    }
}
