package dev.thaw.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SplitTest extends ToolFixture {
    // bar is in slot 5061, c in 7365 and foo in 12182.
    private static final String KEYS = """
            {"key": "foo", "value": "1"}
            {"key": "bar", "value": "2"}
            {"key": "{bar}:tagged", "value": "3"}
            {"key": "c", "value": "4"}
            """;
    private static final String ELSEWHERE = "{\"key\": \"stray\", \"db\": 3, \"value\": \"5\"}\n";

    @Test
    void eachShardGetsItsKeysAndEveryLibrary() {
        Path shards = directory.resolve("shards");
        Path input = file("a.jsonl", KEYS + "{\"function\": \"#!lua name=lib\\n\"}");
        assertThat(run("convert", input, "--split", 3, "-o", shards).succeeded().messages())
                .contains("Wrote 2 keys in format version 10 to " + shards.resolve("shard-1-slots-0-5460.rdb"));
        assertThat(namesIn(shards))
                .containsExactly(
                        "shard-1-slots-0-5460.rdb", "shard-2-slots-5461-10922.rdb", "shard-3-slots-10923-16383.rdb");
        assertThat(namesIn(shards))
                .map(name -> keysOf(shards.resolve(name)))
                .containsExactly(List.of("bar", "{bar}:tagged"), List.of("c"), List.of("foo"));
        assertThat(namesIn(shards))
                .allSatisfy(name ->
                        assertThat(run("export", shards.resolve(name)).text()).contains("name=lib"));
    }

    // As redis-cli 7.4 deals them.
    @ParameterizedTest
    @CsvSource({
        "1, shard-1-slots-0-16383.rdb",
        "5, shard-3-slots-6554-9829.rdb",
        "7, shard-2-slots-2341-4680.rdb",
        "10, shard-03-slots-3277-4914.rdb"
    })
    void theRangesAreThoseOfRedisCli(int count, String name) {
        run("convert", file("a.jsonl", KEYS), "--split", count, "-o", directory).succeeded();
        assertThat(namesIn(directory)).hasSize(count + 1).contains(name);
    }

    @Test
    void aKeyOutsideDatabaseZeroLeavesNothingWritten() {
        Path input = file("a.jsonl", KEYS + ELSEWHERE);
        for (Path output : List.of(directory, directory.resolve("new"))) {
            run("convert", input, "--split", 3, "-o", output).failedWith(1, "\"stray\"", "--db 0", "--map-db 3:0");
            assertThat(namesIn(directory)).containsExactly("a.jsonl");
        }
        run("convert", input, "--split", 3, "-o", directory.resolve("without"), "--db", 0)
                .succeeded();
        run("convert", input, "--split", 3, "-o", directory.resolve("with"), "--map-db", "3:0")
                .succeeded();
    }

    @Test
    void twoSplitsNeverMix() {
        Path input = file("a.jsonl", KEYS);
        run("convert", input, "--split", 3, "-o", directory).succeeded();
        run("convert", input, "--split", 4, "-o", directory).failedWith(1, "shards of an earlier split");
    }

    @Test
    void aSplitNeedsADirectoryAndASaneCount() {
        Path input = file("a.jsonl", KEYS);
        run("convert", input, "--split", 0, "-o", directory).failedWith(2, "from 1 to 1000");
        run("convert", input, "--split", 3, "-o", "-").failedWith(2, "name a directory");
        run("convert", input, "--split", 3, "-o", directory.resolve("a.rdb.gz")).failedWith(2, "name a directory");
        run("convert", input, "--split", 3, "-o", file("taken", "")).failedWith(1, "name a directory");
    }

    @Test
    void slotsChooseKeysForEveryTool() {
        Path input = file("a.jsonl", KEYS);
        assertThat(keysOf(input, "--slots", "5061-7365")).containsExactly("bar", "{bar}:tagged", "c");
        assertThat(keysOf(converted(input, "--slots", "7365,12000-16383"))).containsExactly("foo", "c");
        assertThat(run("info", input, "--slots", "12182").text())
                .contains("foo")
                .doesNotContain("tagged");
        run("diff", input, converted(input, "--slots", "0-6000"), "--slots", "0-6000")
                .succeeded();
    }

    @ParameterizedTest
    @ValueSource(strings = {"9-1", "0-16384", "all", "1-", "99999999999"})
    void slotsThatDoNotExistAreAWrongCommandLine(String slots) {
        run("export", file("a.jsonl", KEYS), "--slots", slots).failedWith(2, "from 0 to 16383");
    }

    private static List<String> namesIn(Path folder) {
        return Stream.of(folder.toFile().list()).sorted().toList();
    }

    private static List<String> keysOf(Path file, String... options) {
        Object[] arguments = Stream.concat(Stream.of("export", file, "--format", "csv"), Stream.of(options))
                .toArray();
        return run(arguments)
                .succeeded()
                .text()
                .lines()
                .skip(1)
                .map(row -> row.split(",", -1)[1])
                .toList();
    }
}
