package dev.thaw.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.dialect.Opcodes;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.testing.Peer;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.Unchecked;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OlderTargetsTest extends ToolFixture {
    private static final String STREAM =
            "{\"key\": \"log\", \"type\": \"stream\", \"value\": {\"last_id\": \"5-5\"}}\n";

    @ParameterizedTest
    @CsvSource({"redis-3.2, REDIS0007, 3", "redis-4.0, REDIS0008, 5"})
    void anOldRedisGetsOnlyTheRecordsThatItKnows(String target, String header, int sortedSetType)
            throws SnapshotException {
        Path input = file(
                "a.jsonl", AWKWARD + "{\"key\": \"used\", \"value\": \"v\", \"idle_seconds\": 9, \"frequency\": 3}");
        Path output = converted(input, "--for", target, "--exclude", "*stream");
        assertThat(output).content(ISO_8859_1).startsWith(header);
        run("diff", input, output, "--exclude", "*stream").succeeded();
        assertThat(run("info", output).text()).containsPattern(target + " +yes");
        assertThat(recordsIn(output))
                .contains(sortedSetType)
                .isSubsetOf(
                        RdbType.STRING,
                        RdbType.SET,
                        RdbType.HASH,
                        RdbType.LIST_QUICKLIST,
                        sortedSetType,
                        Opcodes.AUX_FIELD,
                        Opcodes.SELECT_DB,
                        Opcodes.EXPIRE_MILLIS,
                        Opcodes.END);
    }

    @ParameterizedTest
    @ValueSource(strings = {"redis-3.2", "redis-4.0"})
    void streamsAreLostOnlyWithLeave(String target) {
        Path input = file("a.jsonl", STREAM);
        run("convert", input, "-o", "-", "--for", target).failedWith(1, "cannot hold streams (\"log\" in database 0)");
        assertThat(run("convert", input, "-o", "-", "--for", target, "--allow-loss")
                        .messages())
                .contains("Left out streams", "Wrote 0 keys");
    }

    @ParameterizedTest
    @ValueSource(strings = {"redis-3.2", "redis-4.0"})
    void aRealRedisReadsTheOldFormatsToTheSameData(String target) {
        Path input = file("a.jsonl", AWKWARD);
        Path output = converted(input, "--for", target, "--allow-loss");
        try (ServerProcess redis = Peer.REDIS_74.start(output.getParent(), "--sanitize-dump-payload", "yes");
                RespClient client = redis.connect()) {
            client.expect("SAVE", "+OK");
        }
        run("diff", input, output, "--exclude", "*stream").succeeded();
    }

    @Test
    void modulesAndCachedScriptsCameWithRedis4() {
        Path input = file(
                "a.jsonl",
                "{\"key\": \"doc\", \"type\": \"ReJSON-RL\", \"value\": \"{}\"}\n{\"script\": \"return 1\"}");
        assertThat(run("export", converted(input, "--for", "redis-4.0")).text()).contains("doc", "return 1");
        assertThat(run("convert", input, "-o", "-", "--for", "redis-3.2", "--allow-loss")
                        .messages())
                .contains("values of type ReJSON-RL", "cached scripts");
    }

    @Test
    void valkey72HoldsWhatRedis72Does() {
        Path input = file("a.jsonl", AWKWARD + "{\"function\": \"#!lua name=lib\\n\"}");
        assertThat(converted(input, "--for", "valkey-7.2"))
                .hasSameBinaryContentAs(converted(input, "--for", "redis-7.2"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"redis-3.0", "memcached", "valkey-7"})
    void anUnknownTargetIsAWrongCommandLine(String target) {
        run("convert", file("a.jsonl", STREAM), "-o", "-", "--for", target)
                .failedWith(2, "There is no target", "redis-3.2");
    }

    private static List<Integer> recordsIn(Path file) throws SnapshotException {
        try (Snapshot snapshot = Snapshot.open(file, true)) {
            Stream.generate(() -> Unchecked.get(snapshot::next))
                    .takeWhile(Optional::isPresent)
                    .forEach(entry -> {});
            return snapshot.metadata().recordIds().boxed().toList();
        }
    }
}
