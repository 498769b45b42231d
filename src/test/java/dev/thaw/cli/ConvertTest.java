package dev.thaw.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.RdbBytes;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConvertTest extends ToolFixture {
    private static final String FIELD_EXPIRY =
            "{\"key\": \"h\", \"value\": {\"a\": \"1\", \"b\": \"2\"}, \"member_expiry\": {\"a\": 4102444800000}}\n";
    private static final String SET_EXPIRY =
            "{\"key\": \"s\", \"type\": \"set\", \"value\": [\"a\", \"b\"], \"member_expiry\": {\"b\": 4102444800000}}\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "redis-5.0",
                "redis-6.2",
                "redis-7.0",
                "redis-7.4",
                "redis-9",
                "valkey-8",
                "valkey-9",
                "dragonfly",
                "keydb"
            })
    void plainDataIsInTheVersionThatAllRead(String target) {
        Path typed = file("a.jsonl", AWKWARD);
        Path output = converted(typed, "--for", target);
        assertThat(output).content(ISO_8859_1).startsWith("REDIS0009");
        assertEqual(typed, output);
    }

    @ParameterizedTest
    @CsvSource({
        "redis-7.4, REDIS0012, false",
        "redis-8.12, REDIS0017, true",
        "valkey-9, VALKEY080, false",
        "dragonfly, REDIS0009, true",
        "keydb, REDIS0009, true"
    })
    void eachServerGetsMemberExpiryInItsOwnForm(String target, String header, boolean withSets) {
        Path typed = file("a.jsonl", FIELD_EXPIRY + (withSets ? SET_EXPIRY : ""));
        Path output = converted(typed, "--for", target);
        assertThat(output).content(ISO_8859_1).startsWith(header).doesNotContain("thaw-member");
        assertEqual(typed, output);
        assertThat(run("info", output).text()).containsPattern(target + " +yes");
    }

    @Test
    void lossNeedsLeave() {
        Path typed = file("a.jsonl", FIELD_EXPIRY + "{\"function\": \"#!lua name=lib\\n\"}");
        Path output = file("out.rdb", "old");
        run("convert", typed, "-o", output, "--for", "redis-6.2")
                .failedWith(
                        1, "expiry of hash fields (\"h\" in database 0)", "function libraries (lib)", "--allow-loss");
        assertThat(directory.toFile().list()).containsExactlyInAnyOrder("a.jsonl", "out.rdb");
        assertThat(output).hasContent("old");
        assertEqual(
                converted(typed, "--for", "redis-6.2", "--allow-loss"),
                file("b.jsonl", "{\"key\": \"h\", \"value\": {\"b\": 2, \"a\": 1}}"));
    }

    @Test
    void bookkeepingGoesWithANotice() {
        Path typed = file("a.jsonl", """
                {"key": "s", "type": "stream", "value": {"last_id": "9-0", "entries_added": 4, "groups": [{"name": "g", "consumers": [{"name": "c", "seen_at": 7, "active_at": 5}]}]}}
                """);
        assertThat(run("convert", typed, "-o", "-", "--for", "keydb")
                        .succeeded()
                        .messages())
                .contains("counts of entries added", "last active");
        assertThat(run("export", converted(typed, "--for", "redis-7.2")).text())
                .contains("\"entries_added\":4", "\"active_at\":5");
    }

    @Test
    void releasedStreamEntriesGoToTheServersThatKnowThem() {
        Path typed = file("a.jsonl", """
        {"key": "s", "type": "stream", "value": {"last_id": "9-0", "groups": [{"name": "g", "consumers": [{"name": "c"}], "pending": [["1-0", "c", 5, 1], ["2-0", null, 0, 3]]}]}}
        """);
        Path output = converted(typed, "--for", "redis-8.8");
        assertThat(output).content(ISO_8859_1).startsWith("REDIS0014").doesNotContain("thaw-released");
        assertEqual(typed, output);
        for (String older : List.of("redis-8.6", "valkey-9")) {
            run("convert", typed, "-o", "-", "--for", older).failedWith(1, "entries that no consumer holds");
        }
    }

    @Test
    void aFileCanBeFreedOfItsModules() {
        Path input = RdbBytes.version(9)
                .raw(247)
                .lengths(RdbBytes.JSON_MODULE, 2, 1, 2, 9, 0)
                .key(7, "doc")
                .lengths(RdbBytes.JSON_MODULE, 0)
                .stringKey("k", "v")
                .end()
                .writeTo(directory.resolve("modules.rdb"));
        assertThat(run("convert", input, "-o", "-", "--for", "redis-7.0", "--drop-opaque")
                        .succeeded()
                        .messages())
                .contains("need the modules of ReJSON-RL", "--drop-module-data");
        Path output = converted(input, "--for", "redis-7.0", "--drop-opaque", "--drop-module-data");
        assertThat(run("info", output).text()).containsPattern("redis-7.0 +yes");
        assertEqual(output, file("plain.jsonl", "{\"key\": \"k\", \"value\": \"v\"}"));
    }

    @Test
    void jsonDocumentsMoveBetweenDragonflyAndRedis() {
        Path dragonfly = RdbBytes.version(9).key(30, "doc").strings("[1]").end().writeTo(directory.resolve("df.rdb"));
        Path redis = converted(dragonfly, "--for", "redis-7.0");
        assertThat(run("info", dragonfly).text()).containsPattern("redis-7.0 +no +it has records of type 30");
        assertThat(run("info", redis).text()).containsPattern("redis-7.0 +no +it needs the modules of ReJSON-RL");
        assertEqual(dragonfly, redis);
    }

    @Test
    void aKeyInTwoInputsNeedsAWinner() {
        Path first = file("a.jsonl", "{\"key\": \"k\", \"value\": 1}\n{\"key\": \"a\", \"value\": 1}");
        Path second = file("b.jsonl", "{\"key\": \"k\", \"value\": 2}\n{\"key\": \"a\", \"db\": 1, \"value\": 2}");
        run("convert", first, second, "-o", "-").failedWith(1, "\"k\"", "--on-conflict");
        assertThat(run("diff", first, converted(first, second, "--on-conflict", "first"))
                        .text())
                .isEqualTo("added\t1\tstring\ta\n");
        assertThat(run("diff", second, converted(first, second, "--on-conflict", "last"))
                        .text())
                .isEqualTo("added\t0\tstring\ta\n");
    }

    @Test
    void anInputIsNeverReplaced() throws IOException {
        Path input = file("a.jsonl", AWKWARD);
        Path alias = Files.createSymbolicLink(directory.resolve("alias"), input);
        run("convert", alias, "-o", input).failedWith(1, "is an input");
        run("info", input, "--html", alias).failedWith(1, "is an input");
        assertThat(input).content(UTF_8).isEqualTo(AWKWARD);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void typedLinesMayComeAsAnEditorSavedThem(String charset) {
        byte[] saved =
                ("\uFEFF\r\n# A comment\r\n" + AWKWARD.replace("\n", "\r\n \r\n")).getBytes(Charset.forName(charset));
        runWithInput(saved, "diff", "-", file("a.jsonl", AWKWARD)).succeeded();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '\'',
            value = {
                "{\"key\": \"k\", \"value\": \"v\" | not valid JSON",
                "key=value | not valid JSON",
                "[1] | not a JSON object",
                "{\"value\": 1} | lacks \"key\"",
                "{\"key\": \"k\", \"value\": 1, \"age\": 5} | \"age\" is not one of the fields",
                "{\"key\": \"k\", \"value\": 1, \"value\": 2} | Duplicate",
                "{\"key\": \"k\", \"value\": 1, \"expires_at\": 1900000000} | looks like seconds",
                "{\"key\": \"k\", \"value\": 1, \"db\": -1} | out of range",
                "{\"key\": \"k\", \"value\": \"\\ud800\"} | surrogate",
                "{\"key\": \"k\", \"value\": []} | empty",
                "{\"key\": \"k\", \"type\": \"set\", \"value\": [1, 1]} | twice",
                "{\"key\": \"k\", \"type\": \"zset\", \"value\": {\"m\": \"nan\"}} | not a score",
                "{\"key\": \"k\", \"value\": \"é\"} | neither UTF-8",
                "{\"key\": \"first\", \"value\": 2} | has this key twice"
            })
    void aBadLineIsReportedByNumber(String line, String cause) {
        byte[] text = ("{\"key\": \"first\", \"value\": 1}\n\n" + line + "\n{\"key\": \"last\", \"value\": 1}\n")
                .getBytes(ISO_8859_1);
        Outcome outcome = runWithInput(text, "convert", "-", "-o", "-");
        outcome.failedWith(1, "line 3", cause);
        assertThat(outcome.text()).isEmpty();
    }
}
