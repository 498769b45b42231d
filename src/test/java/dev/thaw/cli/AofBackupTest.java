package dev.thaw.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AofBackupTest extends BackupFixture {
    private static final String[] HISTORY = {
        "#TS:2000",
        "SET a 1",
        "#TS:2010",
        "MULTI",
        "SET b 2",
        "#TS:2011",
        "SET c 3",
        "EXEC",
        "#TS:2020",
        "FLUSHALL",
        "SET d 4"
    };

    @Test
    void everyLayoutGivesTheStateAfterReplay() throws IOException {
        String[] changes = {"DEL old", "SET new 2"};
        Path manifest = putAof("data/appendonlydir", base("old=0", "kept=1"), changes);
        byte[] preamble = joined(base("old=0", "kept=1"), commands(changes));
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(compressed)) {
            out.write(preamble);
        }

        assertThat(List.of(
                        export(manifest),
                        export(manifest.getParent()),
                        export(directory.resolve("data")),
                        export(put("misnamed.rdb", preamble)),
                        export(put("packed", compressed.toByteArray())),
                        export(put("plain", commands("SET old 0", "SET kept 1", "DEL old", "SET new 2"))),
                        runWithInput(preamble, "export", "-")))
                .allSatisfy(outcome -> assertThat(keysOf(outcome)).containsExactly("kept=1", "new=2"));
    }

    @Test
    void aBaseOrAnIncrementAloneIsReadWithAWarning() {
        Path manifest = putAof("aof", base("old=0"), "SET new 2");

        assertThat(export(manifest.resolveSibling("a.aof.1.base.rdb"))
                        .succeeded()
                        .messages())
                .contains("increments exist", "a.aof.1.incr.aof");
        assertThat(export(manifest.resolveSibling("a.aof.1.incr.aof"))
                        .succeeded()
                        .messages())
                .contains("without its base");
        export(manifest.resolveSibling("a.aof.1.base.rdb"), manifest.resolveSibling("a.aof.1.incr.aof"))
                .failedWith(1, "no shard");
    }

    @Test
    void anAofWithoutItsManifestOrOneOfItsFilesIsRefused() throws IOException {
        Files.delete(putAof("lost", base("a=1"), "DEL a"));
        Files.delete(putAof("part", base("a=1"), "DEL a").resolveSibling("a.aof.1.incr.aof"));

        export(directory.resolve("lost")).failedWith(1, "not their manifest");
        export(directory.resolve("part")).failedWith(1, "a.aof.1.incr.aof, which is missing");
    }

    @Test
    void typedCommandsMayHaveCommentsQuotesTransactionsAndNoLastLineEnd() {
        Path typed = file(
                "seed.txt", "\uFEFF# seed\r\n\r\n  set a \"x y\"\r\nMULTI\nSET no 1\nDISCARD\nSELECT 99\nSET b 'z'");

        assertThat(keysOf(export(typed))).containsExactly("a=x y", "b=z");
        export(file("open.txt", "SET a \"x\n")).failedWith(1, "quotes do not match");
    }

    @Test
    void convertedLineEndsAreReadOnlyWhileEveryLengthFits() {
        Outcome fitting = export(withLineFeeds(commands("SET a 1", "SET b 2")));

        assertThat(keysOf(fitting)).containsExactly("a=1", "b=2");
        assertThat(fitting.messages()).contains("from CRLF to LF");
        export(withLineFeeds(commands("SET a \"x\\r\\ny\"", "SET b 2"))).failedWith(1, "CRLFs have become LFs");
        export(withLineFeeds(commands("SET b 2", "SET a \"x\\r\\ny\""))).failedWith(1, "CRLFs have become LFs");
    }

    @Test
    void aZeroFilledTailIsNamedAndSalvageInventsNothing() {
        byte[] content = commands("SET a 1", "SET b 2345");
        Arrays.fill(content, content.length - 4, content.length, (byte) 0);
        Path aof = put("zeros.aof", content);

        export(aof).failedWith(1, "zero-filled from offset " + (content.length - 4), "--salvage yes");
        assertThat(keysOf(export(aof, "--salvage", "yes"))).containsExactly("a=1");
        assertThat(export(put("all.aof", new byte[99])).messages())
                .contains("zero-filled")
                .doesNotContain("salvage");
    }

    @Test
    void aSalvagedBaseGetsNoLaterCommands() {
        byte[] whole = base("a=1", "n=41");
        Path manifest = putAof("aof", Arrays.copyOf(whole, whole.length - 11), "INCR n");

        assertThat(keysOf(export(manifest, "--salvage", "yes"))).containsExactly("a=1");
    }

    @Test
    void aCutOffEndIsPassedOverWithAWarningAndTheFileStaysAsItIs() {
        byte[] content = commands("SET a 1", "MULTI", "SET b 2");
        Path aof = put("cut.aof", content);

        assertThat(keysOf(export(aof))).containsExactly("a=1");
        assertThat(export(aof).messages()).contains("cut-off");
        assertThat(aof).hasBinaryContent(content);
    }

    @Test
    void infoGivesTheSpanAndEachFlush() {
        String text = run("info", put("h.aof", commands(HISTORY))).succeeded().text();

        assertThat(text)
                .containsPattern("7 +1970-01-01T00:33:20Z +1970-01-01T00:33:40Z")
                .containsPattern("6 +FLUSHALL +0 +1970-01-01T00:33:40Z");
    }

    @ParameterizedTest
    @CsvSource({
        "--before-command, 1, ''",
        "--before-command, 2, a=1",
        "--before-command, 4, a=1",
        "--before-command, 5, a=1",
        "--before-command, 6, a=1 b=2 c=3",
        "--before-command, 99, d=4",
        "--until, 2000, a=1",
        "--until, 2010, a=1",
        "--until, 1970-01-01T00:33:39Z, a=1 b=2 c=3",
        "--until, 2020, d=4"
    })
    void theReplayStopsWhereAskedButNeverInsideATransaction(String flag, String point, String keys) {
        assertThat(String.join(" ", keysOf(export(put("h.aof", commands(HISTORY)), flag, point))))
                .isEqualTo(keys);
    }

    @Test
    void commandsKeepTheirNumbersInATransactionTooLongToHold() {
        String large = "SET k " + "x".repeat(600_000);
        Path aof = put("long.aof", commands("MULTI", large, large, large, "FLUSHDB", "SET a 1", "EXEC", "FLUSHALL"));

        assertThat(run("info", aof).text()).containsPattern("5 +FLUSHDB").containsPattern("8 +FLUSHALL");
        assertThat(keysOf(export(aof, "--before-command", 8))).containsExactly("a=1");
        assertThat(keysOf(export(aof, "--before-command", 7))).isEmpty();
    }

    @Test
    void aMomentThatTheBackupCannotShowIsRefused() {
        Path manifest = putAof("aof", base("a=1"), "FLUSHALL");

        export(manifest, "--until", 999).failedWith(1, "goes back only to");
        export(manifest, "--until", 1001).failedWith(1, "no timestamps", "--before-command");
        export(put("dump.rdb", snapshot("a=1")), "--until", 1001).failedWith(1, "no history");
        export(manifest, "--until", "teatime").failedWith(2, "--until cannot be");
    }

    @Test
    void diffGoesBackOnTheSideThatHasAHistory() {
        run("diff", put("h.aof", commands(HISTORY)), put("dump.rdb", snapshot("a=1")), "--until", 2005)
                .succeeded();
    }

    @Test
    void expiredKeysAndFunctionLibrariesSurviveTheReplay() {
        Path aof = put(
                "f.aof",
                commands(
                        "SET a 1 PXAT 5",
                        "FUNCTION LOAD \"#!lua name=lib\\nredis.register_function('f', function() end)\""));

        assertThat(keysOf(export(aof))).containsExactly("a=1");
        assertThat(export(converted(aof)).text()).contains("name=lib");
    }

    private Path withLineFeeds(byte[] content) {
        return put(
                "lf.aof", new String(content, ISO_8859_1).replace("\r\n", "\n").getBytes(ISO_8859_1));
    }
}
