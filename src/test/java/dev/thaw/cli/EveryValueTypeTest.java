package dev.thaw.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.testing.Reply;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import dev.thaw.value.HashValue;
import dev.thaw.value.ListValue;
import dev.thaw.value.ModuleValue;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.StreamValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Takes every type of value through every form that it can be stored in. A new type fails until it has a sample. */
class EveryValueTypeTest extends ToolFixture {
    /** The fields of a JSON line, with a place for one element. */
    private static final Map<Class<?>, String> SAMPLES = Map.of(
            StringValue.class, "'value': '%s'",
            ListValue.class, "'value': ['a', '%s']",
            SetValue.class, "'type': 'set', 'value': ['a', '%s']",
            HashValue.class, "'value': {'a': 'b', 'f': '%s'}, 'member_expiry': {'f': 4102444800000}",
            SortedSetValue.class, "'type': 'zset', 'value': {'a': 0.5, '%s': 2}",
            StreamValue.class, "'type': 'stream', 'value': {'entries': [['1-1', {'f': '%s'}]]}",
            OpaqueValue.class, "'type': 'ReJSON-RL', 'value': '[%s]'");

    static Stream<Class<?>> types() {
        // A module value is only ever stored as an opaque one.
        return implementationsOf(Value.class).filter(type -> type != ModuleValue.class);
    }

    @ParameterizedTest
    @MethodSource("types")
    void theSampleIsOfItsType(Class<?> type) throws Exception {
        try (Snapshot snapshot = Snapshot.open(sample(type, 1), true)) {
            assertThat(snapshot.next().orElseThrow().value()).isInstanceOf(type);
        }
    }

    @ParameterizedTest
    @MethodSource("types")
    void diffNoticesOneChangedElement(Class<?> type) {
        Outcome diff = run("diff", sample(type, 1), sample(type, 2));

        assertThat(diff.status()).isEqualTo(1);
        assertThat(diff.text()).contains("sample");
    }

    @ParameterizedTest
    @MethodSource("types")
    void itSurvivesASave(Class<?> type) {
        assertEqual(sample(type, 1), savedAfter(sample(type, 1), client -> {}));
    }

    @ParameterizedTest
    @MethodSource("types")
    void itSurvivesDumpAndRestore(Class<?> type) {
        assertEqual(sample(type, 1), savedAfter(sample(type, 1), client -> {
            Bytes payload = client.call("DUMP sample").content();
            client.expect("DEL sample", ":1");
            client.expect("RESTORE sample 0 " + Words.quote(payload), "+OK");
        }));
    }

    @ParameterizedTest
    @MethodSource("types")
    void itSurvivesJsonLines(Class<?> type) {
        String lines = run("export", sample(type, 1)).succeeded().text();

        assertEqual(sample(type, 1), file("exported.jsonl", lines));
    }

    @ParameterizedTest
    @MethodSource("types")
    void itsExportedCommandsReplaceAnotherValue(Class<?> type) throws IOException {
        Bytes commands =
                run("export", sample(type, 1), "--format", "resp").succeeded().data();
        ByteArrayInputStream unread = new ByteArrayInputStream(commands.toSharedArray());
        Path rebuilt = sample(type, 2);
        try (TestEngine server = new TestEngine("--dbfilename=" + rebuilt)) {
            Session client = server.connect();
            while (unread.available() > 0) {
                client.send(
                        Reply.read(unread).items().stream().map(Reply::content).toList());
                assertThat(client.receive().toString()).doesNotStartWith("-");
            }
            client.expect("SAVE", "+OK");
        }

        assertEqual(sample(type, 1), rebuilt);
    }

    /** A new RDB file with the one key {@code sample}. */
    private Path sample(Class<?> type, int element) {
        assertThat(SAMPLES).as("a sample for each type of value").containsKey(type);
        String fields = SAMPLES.getOrDefault(type, "").replace("%s", Integer.toString(element));
        return converted(file("sample.jsonl", ("{'key': 'sample', " + fields + "}").replace('\'', '"')));
    }

    private static Path savedAfter(Path snapshot, Consumer<Session> commands) {
        try (TestEngine server = new TestEngine("--dbfilename=" + snapshot)) {
            Session client = server.connect();
            commands.accept(client);
            client.expect("SAVE", "+OK");
        }
        return snapshot;
    }

    private static Stream<Class<?>> implementationsOf(Class<?> type) {
        return type.isSealed()
                ? Stream.of(type.getPermittedSubclasses()).flatMap(EveryValueTypeTest::implementationsOf)
                : Stream.of(type);
    }
}
