package dev.thaw.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.thaw.bytes.Bytes;
import dev.thaw.module.FieldWriter;
import dev.thaw.module.RecordedReplies;
import dev.thaw.rdb.dialect.JsonModule;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.Unchecked;
import dev.thaw.value.OpaqueValue;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModulesInToolsTest extends ToolFixture {
    private static final ObjectMapper JSON = new ObjectMapper();

    @ParameterizedTest
    @ValueSource(
            strings = {"redisbloom-8.8.0", "redistimeseries-8.8.0", "redis-8.8.0-vectorsets-arrays", "rejson-1.0.8"})
    void anExportShowsEveryContentAndImportsByItsDumpsOrByItsContents(String name) {
        Path sample = RecordedReplies.file(name + ".rdb");
        String exported = run("export", sample).succeeded().text();
        List<ObjectNode> keys = exported.lines()
                .map(line -> (ObjectNode) Unchecked.get(() -> JSON.readTree(line)))
                .filter(line -> line.has("dump"))
                .toList();

        assertThat(keys)
                .isNotEmpty()
                .allMatch(key -> key.has("content") && key.get("value").isNull());
        assertEqual(sample, file("whole.jsonl", exported));
        assertEqual(
                sample,
                file("contents.jsonl", exported.replaceAll("\"dump\":(\\{[^}]*}|\"([^\"\\\\]|\\\\.)*+\"),", "")));
        assertThat(run("export", sample, "--drop-opaque").succeeded().text()).doesNotContain("\"dump\"");
    }

    @Test
    void aContentThatWasEditedBesideItsDumpIsRefused() {
        String exported = run("export", RecordedReplies.file("rejson-1.0.8.rdb"), "--match", "store")
                .text();

        run("check", file("edited.jsonl", exported.replace("\"red\"", "\"blue\"")))
                .failedWith(1, "its content is not that of its dump");
    }

    @Test
    void aFixtureStatesADocumentAsPlainJsonAndDiffIgnoresHowItIsSpelt() {
        Path plain = file("plain.jsonl", """
                {"key": "k", "type": "json", "value": {"a": [1, "1", 2.5, true, null], "b": {}}}""");
        Path text = file("text.jsonl", """
                {"key": "k", "type": "ReJSON-RL", "value": "{ \\"b\\":{}, \\"a\\":[1,\\"1\\",25e-1,true,null] }"}""");

        assertEqual(plain, text);
        assertThat(run("diff", plain, file("other.jsonl", """
                {"key": "k", "type": "json", "value": {"a": [1, 1, 2.5, true, null], "b": {}}}""")).status()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"redis-7.4, false", "valkey-9.1, false", "dragonfly, false", "redis-8.8, true", "thaw, true"})
    void cborStaysOnlyForATargetThatReadsIt(String target, boolean stays) {
        Path converted = converted(cborDocument(), "--for", target);

        assertThat(run("export", converted).text().contains("\"dump\"")).isEqualTo(stays);
        assertEqual(cborDocument(), converted);
    }

    @Test
    void documentsBecomeStringsForAServerWithNoJson() {
        assertEqual(
                converted(cborDocument(), "--for", "redis-3.2", "--json-as-strings"),
                file("string.jsonl", "{\"key\": \"k\", \"value\": \"[1]\"}"));
    }

    private Path cborDocument() {
        OpaqueValue value = FieldWriter.write(
                        JsonModule.TYPE_NAME, 4, out -> out.string(Bytes.ofLatin1("\u0081\u0001")))
                .collect();
        return RdbBytes.version(14)
                .key(7, "k")
                .raw(value.payload().toSharedArray())
                .end()
                .writeTo(directory.resolve("cbor.rdb"));
    }
}
