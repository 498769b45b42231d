package dev.thaw.persistence;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.thaw.testing.Contents;
import dev.thaw.testing.Peer;
import dev.thaw.testing.Prerequisites;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The samples of newer servers' AOFs and of odd dialects. Each is copied first. */
class NewerBackupsTest extends StorageFixture {
    @ParameterizedTest
    @CsvSource({
        "valkey91-set-ifeq, VALKEY_91",
        "valkey91-hgetdel, VALKEY_91",
        "redis88-xadd-keepref, REDIS_88",
        "redis88-bitop-diff, REDIS_88",
        "redis88-msetex, REDIS_88",
        "resharded, REDIS_88"
    })
    void anAofGivesTheDataThatItsWriterFindsThere(String name, Peer peer) throws IOException {
        copy("newer-aof/" + name);
        List<JsonNode> expected;
        try (ServerProcess writer = peer.start(directory, "--appendonly", "yes");
                RespClient reader = writer.connect()) {
            expected = Contents.of(reader);
        }

        start("--appendonly", "yes");

        Contents.assertSame(Contents.of(client), expected);
    }

    @Test
    void anAofWithAJsonCommandIsReplayed() throws IOException {
        copy("newer-aof/json-set");

        start("--appendonly", "yes");

        client.expect("JSON.NUMINCRBY doc .n 1", "\"2\"");
        client.expect("DBSIZE", ":3");
    }

    @Test
    void redis88FindsItsArrayAndItsReleasedEntryInThawsSave() throws IOException {
        Files.copy(
                Prerequisites.shared("backups").resolve("dialects/redis88-array-xnack-xcfgset.rdb"),
                directory.resolve("dump.rdb"));
        List<JsonNode> expected = contentsInRedis88();

        start();
        run("SAVE");

        assertThat(directory.resolve("dump.rdb")).content(ISO_8859_1).contains("thaw-ver");
        assertThat(contentsInRedis88()).hasSize(3).isEqualTo(expected);
    }

    private List<JsonNode> contentsInRedis88() {
        try (ServerProcess redis = Peer.REDIS_88.start(directory);
                RespClient reader = redis.connect()) {
            return Contents.of(reader);
        }
    }

    private void copy(String sample) throws IOException {
        Path source = Prerequisites.shared("backups").resolve(sample);
        try (Stream<Path> files = Files.walk(source)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path copy = directory.resolve(source.relativize(file));
                Files.createDirectories(copy.getParent());
                Files.write(copy, Files.readAllBytes(file));
            }
        }
    }
}
