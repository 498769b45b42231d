package dev.thaw.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.testing.Peer;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class NewerTargetsTest extends ToolFixture {
    private static final String RELEASED_ENTRY = """
        {"key": "s", "type": "stream", "value": {"last_id": "9-0", "groups": [{"name": "g", "consumers": [{"name": "c"}], "pending": [["1-0", "c", 5, 1], ["2-0", null, 0, 3]]}]}}
        """;
    // A value is 5 bytes shorter than its listpack entry.
    private static final List<Integer> AROUND_BOUNDARIES =
            List.of(124, 125, 126, 16_377, 16_378, 16_379, 2_097_145, 2_097_146, 2_097_147);

    @ParameterizedTest
    @EnumSource
    void aPeerReadsStreamValuesOfEveryListpackSizeBothWays(Peer peer) throws IOException {
        Path input = streamOf(AROUND_BOUNDARIES);
        Path output = converted(input, "--for", peer.toString());
        assertEqual(input, output);
        assertThat(run("info", output).text()).containsPattern(peer + " +yes");
        try (ServerProcess server = startOn(peer, output);
                RespClient client = server.connect()) {
            String lengths =
                    "local n = {} for i, e in ipairs(redis.call(ARGV[1], 's', ARGV[2], ARGV[3])) do n[#n + 1] = #e[2][2] end table.sort(n) return table.concat(n, ', ')";
            for (String walk : List.of("XRANGE - +", "XREVRANGE + -")) {
                assertThat("["
                                + client.call("EVAL", Bytes.of(lengths), "0 " + walk)
                                        .text() + "]")
                        .isEqualTo(AROUND_BOUNDARIES.toString());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"thaw", "valkey-9"})
    void aTargetWhoseReaderIsUnknownGetsTheTraditionalBackLengthAndAWarning(String target) {
        Path input = streamOf(List.of(16_378));
        assertThat(run("convert", input, "-o", "-", "--for", target).succeeded().messages())
                .contains("would crash Redis 8.8 and Valkey 9.1");
        assertThat(run("info", converted(input, "--for", target)).text())
                .containsPattern("redis-7.4 +yes")
                .containsPattern("valkey-9.0 +yes")
                .containsPattern("redis-8.8 +no .*crash")
                .containsPattern("valkey-9.1 +no .*crash");
        assertThat(run("convert", streamOf(List.of(16_379)), "-o", "-", "--for", target)
                        .messages())
                .doesNotContain("crash");
    }

    @Test
    void releasedStreamEntriesAreWrittenAsRedisHasThem() throws IOException {
        Path output = converted(file("a.jsonl", RELEASED_ENTRY));
        assertThat(output).content(ISO_8859_1).startsWith("REDIS0014");
        try (ServerProcess server = startOn(Peer.REDIS_88, output);
                RespClient client = server.connect()) {
            assertThat(client.call("EVAL", Bytes.of("return redis.call('XPENDING', 's', 'g')[1]"), "0")
                            .number())
                    .isEqualTo(2);
        }
    }

    @Test
    void whatOnlyThawWillSeeIsSaid() {
        Path input = file(
                "a.jsonl",
                "{\"key\": \"s\", \"type\": \"set\", \"value\": [\"a\"], \"member_expiry\": {\"a\": 4102444800000}}");
        assertThat(run("convert", input, "-o", "-").succeeded().messages())
                .contains("other servers would miss the expiry of set members (1)");
        assertThat(run("info", converted(input)).text())
                .containsPattern("redis-8.8 +yes +it would miss the expiry of set members");
    }

    @Test
    void aScriptThatIsNotLua51IsLeftOutWithANotice() {
        Path input = RdbBytes.version(9)
                .aux("lua", "return 7 // 2")
                .aux("lua", "return 3")
                .end()
                .writeTo(directory.resolve("df.rdb"));
        assertThat(run("convert", input, "-o", "-", "--for", "redis-6.2")
                        .succeeded()
                        .messages())
                .contains("cached scripts that Lua 5.1 cannot compile");
        assertThat(converted(input, "--for", "redis-6.2"))
                .content(ISO_8859_1)
                .contains("return 3")
                .doesNotContain("7 // 2");
        assertThat(converted(input, "--for", "dragonfly")).content(ISO_8859_1).contains("7 // 2");
    }

    @Test
    void aLargeListNodeThatIsNoZiplistIsOneElementOnlyInDragonflysFiles() {
        String element = "x".repeat(9000);
        Path dragonfly = RdbBytes.version(9)
                .aux("redis-ver", "6.2.11")
                .key(14, "l")
                .lengths(1)
                .strings(element)
                .end()
                .writeTo(directory.resolve("df.rdb"));
        assertEqual(dragonfly, file("a.jsonl", "{\"key\": \"l\", \"value\": [\"" + element + "\"]}"));
        Path redis = RdbBytes.version(9)
                .aux("redis-ver", "6.2.14")
                .key(14, "l")
                .lengths(1)
                .strings(element)
                .end()
                .writeTo(directory.resolve("redis.rdb"));
        run("check", redis).failedWith(1, "ziplist");
    }

    private Path streamOf(List<Integer> valueSizes) {
        String entries = valueSizes.stream()
                .map(size -> "[\"" + size + "-0\", [\"f\", \"" + "v".repeat(size) + "\"]]")
                .collect(Collectors.joining(", "));
        return file(
                "stream.jsonl", "{\"key\": \"s\", \"type\": \"stream\", \"value\": {\"entries\": [" + entries + "]}}");
    }

    private ServerProcess startOn(Peer peer, Path snapshot) throws IOException {
        Path home = Files.createTempDirectory(directory, "peer");
        Files.copy(snapshot, home.resolve("dump.rdb"));
        return peer.start(home);
    }
}
