package dev.thaw.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.testing.ManualClock;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.Unchecked;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** Runs the tools in this JVM, on files in a directory of the test's own. */
abstract class ToolFixture {
    record Outcome(int status, Bytes data, String messages) {
        String text() {
            return data.text();
        }

        Outcome succeeded() {
            assertThat(status).as(messages).isZero();
            return this;
        }

        void failedWith(int expected, String... fragments) {
            assertThat(messages).contains(fragments).hasLineCount(1);
            assertThat(status).isEqualTo(expected);
        }
    }

    /** Every type, with bytes and numbers that are easy to get wrong. */
    static final String AWKWARD = """
            {"key": "bytes", "value": {"base64": "%s"}}
            {"key": "ü 😀", "value": "ü", "expires_at": 4102444800000}
            {"key": {"base64": "/wA="}, "db": 3, "value": ["a", "", 7, "007"]}
            {"key": "hash", "value": {"quote": "say \\"hi\\"", "base64": "no"}}
            {"key": "odd hash", "type": "hash", "value": [[{"base64": "/w=="}, "v"]]}
            {"key": "set", "type": "set", "value": ["x", 1]}
            {"key": "scores", "type": "zset", "value": {"low": "-inf", "third": 0.1, "big": 2e23, "high": "inf"}}
            {"key": "empty stream", "type": "stream", "value": {"last_id": "5-5"}}
            {"key": "stream", "type": "stream", "value": {"entries": [["1-1", {"f": "v"}], ["3-0", ["a", "1", "a", "2"]]], "last_id": "4-0", "groups": [{"name": "g", "last_delivered": "3-0", "consumers": ["ann", "bob"], "pending": [["1-1", "ann", 1000, 2], ["2-0", "ann", 2000, 1]]}]}}
            """.formatted(Base64.getEncoder()
            .encodeToString(
                    new RdbBytes().raw(IntStream.range(0, 256).toArray()).bytes()));

    @TempDir
    Path directory;

    Path file(String name, String content) {
        return Unchecked.get(() -> Files.writeString(directory.resolve(name), content));
    }

    Path converted(Path input, Object... options) {
        Path output = Unchecked.get(() -> Files.createTempDirectory(directory, "converted"))
                .resolve("dump.rdb");
        run(Stream.concat(Stream.of("convert", input, "--output", output), Stream.of(options))
                        .toArray())
                .succeeded();
        return output;
    }

    static void assertEqual(Path first, Path second) {
        assertThat(run("diff", first, second).succeeded().text()).isEmpty();
    }

    static Outcome run(Object... arguments) {
        return runWithInput(new byte[0], arguments);
    }

    static Outcome runWithInput(byte[] input, Object... arguments) {
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        int status = new ToolRunner(
                        new ByteArrayInputStream(input),
                        data,
                        new PrintStream(messages, true, UTF_8),
                        new ManualClock())
                .run(Stream.of(arguments).map(Object::toString).toList());
        return new Outcome(status, Bytes.wrap(data.toByteArray()), messages.toString(UTF_8));
    }
}
