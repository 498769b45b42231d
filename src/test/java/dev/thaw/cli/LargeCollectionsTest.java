package dev.thaw.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.thaw.bytes.Bytes;
import dev.thaw.jsonl.JsonLinesWriter;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.testing.RdbBytes;
import dev.thaw.value.ModuleContents;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A collection of which the tools put most aside gives what it would give if it were all in memory. */
class LargeCollectionsTest extends ToolFixture {
    private static final int MEMBERS = 12_000;
    private static final String PADDING = "x".repeat(1000);
    private static final long FAR_FUTURE = 4_102_444_800_000L;

    private final Random random = new Random(1);

    @ParameterizedTest(name = "a {0} for {1}")
    @CsvSource({
        "list, thaw",
        "set, thaw",
        "set, redis-7.0",
        "set, dragonfly",
        "hash, redis-7.0",
        "hash, redis-7.4",
        "hash, keydb",
        "zset, thaw",
        "zset, redis-3.2",
        "stream, thaw",
        "stream, redis-5.0"
    })
    void exportsAndConvertsAsItWouldFromMemory(String type, String target) throws Exception {
        Path text = file("large.jsonl", lineOf(type));
        Path snapshot = converted(text, "--for", target, "--allow-loss");
        Path again = converted(snapshot, "--for", target, "--allow-loss");

        assertThat(run("export", text).data()).isEqualTo(exportedFromMemory(text));
        assertThat(run("export", snapshot).data()).isEqualTo(exportedFromMemory(snapshot));
        assertThat(run("info", snapshot, "--json").text()).containsPattern("\"elements\" ?: ?" + MEMBERS);
        assertEqual(snapshot, again);
    }

    @ParameterizedTest
    @ValueSource(strings = {"set", "hash", "zset", "stream"})
    void aDifferenceNearTheEndIsFound(String type) {
        String line = lineOf(type);
        String other = line.replace('"' + member(MEMBERS - 2), "\"other");

        assertThat(run("diff", file("a.jsonl", line), file("b.jsonl", other)).text())
                .isEqualTo("changed\t0\t" + type + "\tlarge\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"set", "hash"})
    void theDeadlinesOfMembersAreChosenByAndChangedThroughout(String type) {
        Path snapshot = converted(file("large.jsonl", lineOf(type)));
        int unexpired = MEMBERS / 3 * 2;

        assertThat(run("info", snapshot, "--json", "--drop-expired").text())
                .containsPattern("\"elements\" ?: ?" + unexpired);
        assertThat(run("export", snapshot, "--format", "csv", "--drop-expired").text())
                .contains("," + unexpired + ",");
        assertThat(run("export", snapshot).messages()).contains("4000 members of hashes or sets will expire");
        assertThat(run("export", snapshot, "--expiry", "drop").text()).doesNotContain("member_expiry");
    }

    @Test
    void commandsCannotMakeEvenTheLastMemberOfASetExpire() {
        Path set = file("set.jsonl", """
                {"key": "large", "type": "set", "value": [%s], "member_expiry": [["%s", %d]]}
                """.formatted(each(i -> '"' + member(i) + '"'), member(MEMBERS - 1), FAR_FUTURE));

        run("export", set, "--format", "resp").failedWith(1, "the expiry of set members");
    }

    @Test
    void commandsRestoreOnlyThosePendingEntriesOfAStreamThatAreGone() {
        String commands = run("export", converted(file("large.jsonl", lineOf("stream"))), "--format", "resp")
                .succeeded()
                .text();

        assertThat(commands.split("\r\nXADD\r\n", -1)).hasSize(1 + MEMBERS + 1);
        assertThat(commands.split("\r\nXDEL\r\n", -1)).hasSize(1 + 1);
    }

    @ParameterizedTest(name = "type {0}, repeating member {1}")
    @CsvSource({"2, 0", "2, 11000", "4, 0", "4, 11000", "5, 0", "5, 11000"})
    void aRepeatedMemberIsTheSameDamageAsInALoad(int type, int repeated) throws IOException {
        RdbBytes bytes = RdbBytes.version(9).key(type, "large").lengths(MEMBERS);
        for (int i = 0; i < MEMBERS; i++) {
            bytes.strings(member(i == MEMBERS - 5 ? repeated : i));
            if (type == RdbType.HASH) {
                bytes.strings("value");
            } else if (type == RdbType.ZSET_2) {
                bytes.f64(i);
            }
        }
        Path snapshot = Files.write(
                directory.resolve("repeat.rdb"), bytes.raw(0xFF).i64(0).bytes());
        String inALoad = catchThrowable(() -> exportedFromMemory(snapshot)).getMessage();

        run("check", snapshot).failedWith(1, inALoad);
        run("export", snapshot).failedWith(1, inALoad);
    }

    private String lineOf(String type) {
        String value = switch (type) {
            case "list", "set" -> "[" + each(i -> '"' + member(i) + '"') + "]";
            case "hash" -> "{" + each(i -> '"' + member(i) + "\": " + i) + "}";
            case "zset" -> "{" + each(i -> '"' + member(i) + "\": " + (random.nextInt(50) - 25)) + "}";
            default -> streamValue();
        };
        String expiry = type.equals("set") || type.equals("hash") ? ", \"member_expiry\": [" + expiries() + "]" : "";
        return "{\"key\": \"large\", \"type\": \"%s\", \"value\": %s%s}\n".formatted(type, value, expiry);
    }

    private static String streamValue() {
        return """
                {"entries": [%s], "groups": [{"name": "new", "last_delivered": "0-0"},
                {"name": "old", "last_delivered": "11500-0", "consumers": ["ann"],
                 "pending": [["11000-0", "ann", 1000, 1], ["11000-5", "ann", 1000, 1]]}]}
                """.formatted(each(i -> "[\"" + (i + 1) + "-0\", {\"f\": \"" + member(i) + "\"}]"));
    }

    /** Of each three members one has expired, one will, and one will not. */
    private String expiries() {
        return IntStream.range(0, MEMBERS)
                .filter(i -> i % 3 < 2)
                .mapToObj(i -> "[\"%s\", %d]"
                        .formatted(member(i), (i % 3 == 0 ? FAR_FUTURE / 10 : FAR_FUTURE) + 1000L * random.nextInt(99)))
                .collect(Collectors.joining(","));
    }

    private static String each(IntFunction<String> element) {
        return IntStream.range(0, MEMBERS).mapToObj(element).collect(Collectors.joining(","));
    }

    private static String member(int number) {
        return number + PADDING;
    }

    private static Bytes exportedFromMemory(Path file) throws IOException, SnapshotException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        JsonLinesWriter writer = new JsonLinesWriter(text, ModuleContents.NONE);
        try (Snapshot snapshot = Snapshot.open(file, true)) {
            writer.write(snapshot.next().orElseThrow());
        }
        writer.flush();
        return Bytes.wrap(text.toByteArray());
    }
}
