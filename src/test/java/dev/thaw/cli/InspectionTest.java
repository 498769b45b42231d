package dev.thaw.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.thaw.testing.RdbBytes;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** check, info and diff. */
class InspectionTest extends ToolFixture {
    @Test
    void checkSumsUpASoundFile() {
        assertThat(run("check", "examples/shop.rdb").succeeded().text())
                .isEqualTo(
                        "OK: 18 keys in 1 database; format version 10, written by Redis 7.0.15; checksum verified.\n");
    }

    @Test
    void checkNamesTheOffsetKeyAndCause() {
        runWithInput(
                        RdbBytes.version(9)
                                .stringKey("a", "1")
                                .stringKey("a", "2")
                                .end()
                                .bytes(),
                        "check",
                        "-")
                .failedWith(1, "offset 14", "\"a\"", "twice");
        runWithInput(RdbBytes.version(9).key(2, "s").lengths(2).strings("m").bytes(), "check", "-")
                .failedWith(1, "offset 15", "\"s\"", "ends too soon");
    }

    @Test
    void checkCountsAndComparesEveryKeyOfALongRunOfStrings() {
        RdbBytes run = new RdbBytes();
        IntStream.range(0, 20_000).forEach(i -> run.stringKey("k" + i, "v"));
        RdbBytes file = RdbBytes.version(9).raw(run.bytes());
        int offset = file.bytes().length;
        byte[] repeating = file.stringKey("k7", "again")
                .stringKey("last", "a longer value")
                .end()
                .bytes();
        byte[] sound = RdbBytes.version(9).raw(run.bytes()).end().bytes();

        runWithInput(repeating, "check", "-").failedWith(1, "offset " + offset, "\"k7\"", "twice");
        assertThat(runWithInput(sound, "check", "-").succeeded().text()).contains("20000 keys");
    }

    @ParameterizedTest
    @ValueSource(strings = {"check", "info", "export"})
    void ofSeveralDamagesTheFirstIsReported(String tool) {
        RdbBytes file = RdbBytes.version(9);
        IntStream.range(0, 10_000).forEach(i -> file.stringKey("k" + i, "v"));
        int offset = file.bytes().length;
        file.stringKey("k7", "again");
        IntStream.range(0, 10_000).forEach(i -> file.stringKey("k" + i, "v"));

        runWithInput(file.key(0, "cut").bytes(), tool, "-").failedWith(1, "offset " + offset, "\"k7\"", "twice");
    }

    @Test
    void aFilterThatAdmitsEveryKeyChangesNothing() {
        Random random = new Random(1);
        RdbBytes keys = RdbBytes.version(9);
        for (int i = 0; i < 30_000; i++) {
            if (random.nextInt(3000) == 0) {
                keys.select(random.nextInt(4));
            }
            if (random.nextBoolean()) {
                keys.expiresAt(Instant.ofEpochSecond(random.nextInt()));
            }
            String name = "group" + (char) ('g' + i / 2000) + ":" + "n".repeat(random.nextInt(80)) + ":" + i;
            if (random.nextInt(50) == 0) {
                keys.key(2, name).lengths(2).strings("a", "b");
            } else {
                keys.stringKey(name, "v".repeat(random.nextInt(130)));
            }
        }
        Path file = keys.end().writeTo(directory.resolve("keys.rdb"));

        assertThat(run("info", file, "--json").succeeded().text())
                .isEqualTo(run("info", file, "--json", "--match", "*").text());
        assertThat(run("export", file, "--format", "csv").succeeded().data())
                .isEqualTo(
                        run("export", file, "--format", "csv", "--match", "*").data());
    }

    @Test
    void damagePartWayFailsUnlessItIsToBeSalvaged() {
        byte[] cut = RdbBytes.version(9).stringKey("a", "1").key(0, "b").bytes();
        runWithInput(cut, "export", "-").failedWith(1, "ends too soon");
        assertThat(runWithInput(cut, "export", "-", "--salvage", "yes")
                        .succeeded()
                        .text())
                .hasLineCount(1);
    }

    @Test
    void diffListsEachKindOfChange() {
        Path before = file("a.jsonl", """
                {"key": "gone\\u001b[2J", "value": 1}
                {"key": "order", "value": ["a", "b"]}
                {"key": "split", "value": {"ab": "c"}}
                {"key": "kind", "value": ["a"]}
                {"key": "time", "value": 1}
                {"key": "same", "type": "set", "value": ["a", "b"]}
                """);
        Path after = file("b.jsonl", """
                {"key": "same", "type": "set", "value": ["b", "a"]}
                {"key": "order", "value": ["b", "a"]}
                {"key": "split", "value": {"a": "bc"}}
                {"key": "kind", "value": "a"}
                {"key": "time", "value": 1, "expires_at": 5}
                {"key": "same", "db": 1, "value": 1}
                """);
        Outcome outcome = run("diff", before, converted(after));
        outcome.failedWith(1, "1 added, 1 removed, 4 changed.");
        assertThat(outcome.text().replace('\t', ' ').lines())
                .containsExactly(
                        "changed 0 list order",
                        "changed 0 hash split",
                        "changed 0 string kind",
                        "expiry 0 string time",
                        "added 1 string same",
                        "removed 0 string gone\\x1b[2J");
        run("diff", before, directory.resolve("missing")).failedWith(2, "no such file");
    }

    @Test
    void infoFindsPrefixesAmongIdsAndNames() throws IOException {
        Random random = new Random(1);
        String lines = IntStream.range(0, 1000)
                .mapToObj(i -> Stream.of(
                        "user:" + i + ":profile",
                        "session/" + new UUID(random.nextLong(), i),
                        "by-name:" + Long.toString(random.nextLong() >>> 1, 36) + "x:posts",
                        "job_" + i))
                .flatMap(keys -> keys)
                .map(key -> "{\"key\": \"" + key + "\", \"value\": 1}\n")
                .collect(Collectors.joining());
        JsonNode report = new ObjectMapper()
                .readTree(run("info", converted(file("a.jsonl", lines)), "--json")
                        .succeeded()
                        .text());
        assertThat(report.get("keys").asInt()).isEqualTo(4000);
        assertThat(report.get("largest_prefixes"))
                .allMatch(group -> group.get("keys").asInt() == 1000)
                .extracting(group -> group.get("prefix").asText())
                .containsExactly("session/", "by-name:*:posts", "user:*:profile", "job_");
    }

    @ParameterizedTest
    @CsvSource({
        "celery-task-meta-, ab0e8400-e29b-41d4-a716-446655440000",
        "news-feed-, 550e8400-e29b-41d4-a716-446655440000",
        "cache, d41d8cd98f00b204e9800998ecf8427e",
        "device, fe0e8400-e29b-41d4-a716-446655440000",
        "trace, 1700000000",
        "update-, 2024-05-31-17",
        "blob_, deadbeef0123456789",
        "decade-faded-cafe, ''"
    })
    void aPrefixEndsBetweenAWordAndAnId(String prefix, String id) throws IOException {
        String line = "{\"key\": \"" + prefix + id + "\", \"db\": %d, \"value\": 1}\n";
        Path input = file("a.jsonl", line.formatted(0) + line.formatted(1));
        assertThat(new ObjectMapper()
                        .readTree(run("info", input, "--json").text())
                        .at("/largest_prefixes/0/prefix")
                        .asText())
                .isEqualTo(prefix);
    }

    @Test
    void infoSaysWhoCanOpenAFile() {
        assertThat(run("info", "examples/shop.rdb").text())
                .containsPattern("redis-5.0 +no +it is of format version 10")
                .containsPattern("redis-7.0 +yes")
                .containsPattern("valkey-9 +yes");
    }

    @ParameterizedTest
    @ValueSource(strings = {"check", "info", "export", "convert", "diff"})
    void everyToolExplainsItself(String tool) {
        assertThat(run(tool, "--help").succeeded().text()).contains("Example:", "your_program.sh " + tool + " ");
        run(tool).failedWith(2, "Missing", "--help");
    }
}
