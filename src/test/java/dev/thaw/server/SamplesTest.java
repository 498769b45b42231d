package dev.thaw.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import dev.thaw.server.actor.ServerException;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.testing.Contents;
import dev.thaw.testing.Prerequisites;
import dev.thaw.testing.RedisAsJudge;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.TestServers;
import dev.thaw.testing.Unchecked;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** The sample snapshots, each through a running server whose clock stands at 2001-01-01. */
class SamplesTest {

    @TestFactory
    Stream<DynamicTest> eachHoldsWhatItsListingSaysBeforeAndAfterSaving(@TempDir Path directory) throws IOException {
        try (Stream<Path> files = Files.walk(Prerequisites.samples())) {
            return files.filter(file -> file.toString().endsWith(".jsonl")).sorted().toList().stream()
                    .map(listing -> DynamicTest.dynamicTest(
                            listing.toString(),
                            () -> assertSurvivesSaving(
                                    directory,
                                    Path.of(listing.toString()
                                            .replace("summary.jsonl", "summary.dfs")
                                            .replace(".jsonl", ".rdb")),
                                    listing)));
        }
    }

    @Test
    void aWrongChecksumIsRefusedUnlessTheUserSaysOtherwise() throws ServerException {
        Path file = sample("documented/example_wrong_checksum.rdb");
        assertThatThrownBy(() -> TestServers.serving(file))
                .hasMessageContainingAll(file.toString(), "19770ff84eb73b89", "3317e0e9f8637d17", "--rdbchecksum no");
        assertThatThrownBy(() -> TestServers.serving(sample("librdb/invalid_chksum_v8.rdb")))
                .hasMessageContaining("checksum");
        assertHolds(file, sample("documented/example_v11.jsonl"), "--rdbchecksum", "no");
    }

    @Test
    void aFileFromTheFutureLoadsIfItsRecordsAreKnown() throws ServerException {
        try (Server server = TestServers.serving(sample("librdb/future_v19.rdb"));
                RespClient client = new RespClient(server.port())) {
            client.expect("GET xxx", "\"111\"");
        }
    }

    @Test
    void aStoredScriptRunsWithNoLoading() throws Exception {
        Path file = sample("documented/opcodes_and_script_v9.rdb");
        try (Snapshot snapshot = Snapshot.open(file, true);
                Server server = TestServers.serving(file);
                RespClient client = new RespClient(server.port())) {
            Stream.generate(() -> Unchecked.get(snapshot::next))
                    .takeWhile(Optional::isPresent)
                    .forEach(entry -> {});
            String sha1 =
                    DigestUtils.sha1Hex(snapshot.metadata().scripts().get(0).toSharedArray());

            client.expect("EVALSHA " + sha1 + " 1 hot", "\"often\"");
        }
    }

    @Test
    void version13StreamsLoad() throws ServerException {
        try (Server server = TestServers.serving(sample("librdb/stream_v13.rdb"));
                RespClient client = new RespClient(server.port())) {
            assertThat(Contents.of(client))
                    .hasSize(49)
                    .allMatch(key -> key.get("type").asText().equals("stream"));
        }
    }

    @Test
    void anyShardNamesTheWholeDragonflySet() throws ServerException {
        String stem = "dragonfly/dump-2025-12-15T11:50:40-";
        assertHolds(sample(stem + "0007.dfs"), sample(stem + "summary.jsonl"));
    }

    private static void assertSurvivesSaving(Path directory, Path snapshot, Path listing) throws Exception {
        Path saved = Files.createTempDirectory(directory, "saved").resolve("dump.rdb");
        try (Server server = TestServers.serving(snapshot, "--enable-protected-configs", "yes");
                RespClient client = new RespClient(server.port())) {
            assertThat(Contents.of(client)).isEqualTo(Contents.expected(listing));
            client.expect("CONFIG SET dbfilename " + Words.quote(Bytes.of(saved.toString())), "+OK");
            client.expect("SAVE", "+OK");
        }
        assertHolds(saved, listing);
        RedisAsJudge.assertOpensTheSame(saved, Contents.expected(listing));
    }

    private static Path sample(String name) {
        return Prerequisites.samples().resolve(name);
    }

    private static void assertHolds(Path snapshot, Path listing, String... flags) throws ServerException {
        try (Server server = TestServers.serving(snapshot, flags);
                RespClient client = new RespClient(server.port())) {
            assertThat(Contents.of(client)).as(snapshot.toString()).isEqualTo(Contents.expected(listing));
        }
    }
}
