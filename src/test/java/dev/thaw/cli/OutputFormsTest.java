package dev.thaw.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.encoding.Compression;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The name of an output decides its form. */
class OutputFormsTest extends ToolFixture {
    @ParameterizedTest
    @CsvSource({
        "convert, out.rdb.gz, 1f8b, REDIS",
        "convert, OUT.GZ, 1f8b, REDIS",
        "convert, out.zst, 28b52ffd, REDIS",
        "convert, out.jsonl, 7b, {",
        "convert, out.jsonl.gz, 1f8b, {",
        "convert, out.jsonl.zst, 28b52ffd, {",
        "export, out.txt, 7b, {",
        "export, out.gz, 1f8b, {",
        "export, out.jsonl.zst, 28b52ffd, {"
    })
    void aNameGetsWhatItPromises(String tool, String name, String magic, String inside) throws IOException {
        Path input = file("a.jsonl", AWKWARD);
        Path output = directory.resolve(name);
        assertThat(run(tool, input, "--output", output).succeeded().text()).isEmpty();
        assertThat(Files.readAllBytes(output)).startsWith(HexFormat.of().parseHex(magic));
        assertThat(unpacked(output)).startsWith(inside);
        assertEqual(input, output);
        assertThat(directory.toFile().list()).containsExactlyInAnyOrder("a.jsonl", name);
    }

    @ParameterizedTest
    @CsvSource({"out.csv, 'db,key,'", "out.csv.gz, 'db,key,'", "out.resp, *2", "out.aof, *2"})
    void exportTakesItsFormatFromTheName(String name, String start) throws IOException {
        run("export", file("a.jsonl", AWKWARD), "-o", directory.resolve(name)).succeeded();
        assertThat(unpacked(directory.resolve(name))).startsWith(start);
    }

    @ParameterizedTest
    @CsvSource({
        "convert, out.rdb.bz2, not write .bz2",
        "convert, out.xz, not write .xz",
        "export, out.jsonl.lz4, not write .lz4",
        "convert, out.tar.gz, not write .tar.gz",
        "convert, out.zip, not write .zip",
        "convert, out.gz.zst, not write .gz.zst",
        "convert, out.csv, use export",
        "export, out.rdb.gz, use convert"
    })
    void aPromiseThatCannotBeKeptIsRefused(String tool, String name, String message) {
        run(tool, file("a.jsonl", AWKWARD), "-o", directory.resolve(name)).failedWith(2, message);
        assertThat(directory.toFile().list()).containsExactly("a.jsonl");
    }

    @Test
    void aNameAndAnOptionMustAgree() {
        Path input = file("a.jsonl", AWKWARD);
        run("export", input, "-o", directory.resolve("out.csv"), "--format", "resp")
                .failedWith(2, "does not suit a .csv");
        run("convert", input, "-o", directory.resolve("out.jsonl"), "--for", "redis-7.0")
                .failedWith(2, "does not read JSON Lines");
    }

    @ParameterizedTest
    @CsvSource({"convert, out.rdb.gz", "convert, out.jsonl", "export, out.csv.zst"})
    void aFailureLeavesTheOldFile(String tool, String name) {
        Path output = file(name, "old");
        run(tool, file("a.jsonl", AWKWARD + "{\"key\": "), "-o", output).failedWith(1, "a.jsonl");
        assertThat(output).hasContent("old");
        assertThat(directory.toFile().list()).containsExactlyInAnyOrder("a.jsonl", name);
    }

    @Test
    void anEmptyNameOrADeviceIsNoOutput() {
        Path missing = directory.resolve("missing.rdb");
        run("convert", missing, "--split", 2, "-o", "").failedWith(2, "--output is empty");
        run("export", missing, "-o", "/dev/stdout").failedWith(2, "- for standard output");
    }

    @Test
    void anExportNeverReplacesItsInput() {
        Path input = file("a.jsonl", AWKWARD);
        run("export", input, "-o", input).failedWith(1, "is an input");
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "plain ü"                 | plain ü
            "a,\\"b\\""               | "a,""b""\"
            "two\\nlines"             | two\\x0alines
            "=1+1"                    | \\x3d1+1
            "-12.5"                   | -12.5
            "-1+1"                    | \\x2d1+1
            {"base64": "/w=="}        | \\xff
            ["a", "b"]                | "[""a"",""b""]"
            {"f": "x;=1\\u202e\\n"}   | "{""f"":""x\\u003b=1\\u202e\\n""}"
            """)
    void valuesInCsvAreTextOrJsonAndNeverFormulas(String value, String cell) {
        Path input = file(
                "a.jsonl", "{\"key\": \"k\", \"value\": " + value + "}\n{\"key\": \"l\", \"value\": " + value + "}");
        assertThat(run("export", input, "--format", "csv", "--values")
                        .succeeded()
                        .text()
                        .lines())
                .satisfiesExactly(
                        header -> assertThat(header).endsWith(",value"),
                        row -> assertThat(row).endsWith("," + cell),
                        row -> assertThat(row).endsWith("," + cell));
    }

    private static String unpacked(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        InputStream in = new ByteArrayInputStream(bytes);
        return new String(
                Compression.recognise(Bytes.wrap(bytes))
                        .map(form -> form.expand(in))
                        .orElse(in)
                        .readAllBytes(),
                ISO_8859_1);
    }
}
