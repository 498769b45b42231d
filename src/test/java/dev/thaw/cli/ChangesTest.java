package dev.thaw.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.rdb.dialect.Header;
import dev.thaw.testing.ManualClock;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.Unchecked;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --map-db} and {@code --expiry}. */
class ChangesTest extends ToolFixture {
    private static final Instant NOW = ManualClock.START;
    private static final Instant THEN = NOW.minus(Duration.ofDays(30));
    private static final String DATABASES = """
            {"key": "a", "db": 0, "value": "first"}
            {"key": "a", "db": 1, "value": "second"}
            {"key": "b", "db": 2, "value": "third"}
            """;

    @Test
    void databasesMoveAllAtOnceSoTwoCanSwap() {
        assertEqual(
                converted(file("a.jsonl", DATABASES), "--map-db", "0:1,1:0", "--map-db", "2:0"), file("b.jsonl", """
                {"key": "a", "db": 1, "value": "first"}
                {"key": "a", "db": 0, "value": "second"}
                {"key": "b", "db": 0, "value": "third"}
                """));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1:0", "0:1", "0:5,1:5"})
    void keysThatWouldBecomeOneAreAnError(String mapping) {
        Path input = file("a.jsonl", DATABASES);
        Path output = directory.resolve("out.jsonl");
        run("convert", input, "-o", output, "--map-db", mapping, "--on-conflict", "first")
                .failedWith(1, "\"a\" is in databases 0 and 1");
        run("export", input, "-o", output, "--map-db", mapping).failedWith(1, "--exclude");
        assertThat(output).doesNotExist();
    }

    @Test
    void filtersSeeTheOldNumbersAndAnIdleMappingIsMentioned() {
        Outcome outcome = run("export", file("a.jsonl", DATABASES), "--db", 1, "--map-db", "1:0,7:8")
                .succeeded();
        assertThat(outcome.text()).hasLineCount(1).contains("\"db\":0", "second");
        assertThat(outcome.messages()).contains("no keys to move from database 7");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "1:-2", "a:b", "1:2,1:3", "1:99999999999"})
    void aMappingIsTwoNumbersAndMovesADatabaseOnce(String mapping) {
        run("export", file("a.jsonl", DATABASES), "--map-db", mapping).failedWith(2, "--map-db");
    }

    @Test
    void whatWillExpireOnArrivalIsCounted() {
        String notice = "2 keys and 1 member of hashes or sets will expire on arrival; --expiry shift";
        Path input = file("a.jsonl", expiringFrom(THEN));
        assertThat(run("convert", input, "-o", "-").succeeded().messages()).contains(notice);
        assertThat(run("export", input, "--format", "resp", "--allow-loss")
                        .succeeded()
                        .messages())
                .contains(notice);
        assertThat(run("export", input, "--drop-expired").succeeded().messages())
                .isEmpty();
        assertThat(run("export", file("b.jsonl", expiringFrom(NOW))).succeeded().messages())
                .isEmpty();
    }

    @Test
    void dropRemovesEveryDeadline() {
        Path input = file("a.jsonl", expiringFrom(THEN));
        assertThat(run("export", converted(input, "--expiry", "drop", "--for", "redis-6.2"))
                        .text())
                .hasLineCount(4)
                .doesNotContain("member_expiry")
                .doesNotContainPattern("expires_at\":[^n]");
    }

    @Test
    void dropSaysWhenItRevivesWhatWasGoneAlready() {
        Path input = RdbBytes.version(9)
                .aux("ctime", "2000")
                .expiresAt(Instant.ofEpochSecond(1000))
                .stringKey("k", "v")
                .end()
                .writeTo(directory.resolve("a.rdb"));
        assertThat(run("export", input, "--expiry", "drop").succeeded().messages())
                .contains("had expired before the snapshot was taken (1)");
    }

    @Test
    void shiftGivesKeysFieldsAndMembersTheTimeThatTheyHadLeft() {
        Path expected = file("expected.jsonl", expiringFrom(NOW));
        Path shifted = converted(snapshotTakenThen(), "--expiry", "shift");
        assertEqual(shifted, expected);
        assertEqual(converted(shifted, "--expiry", "shift"), expected);
        assertEqual(
                file(
                        "b.jsonl",
                        run("export", snapshotTakenThen(), "--expiry", "shift").text()),
                expected);
    }

    @Test
    void shiftTakesEachInputsOwnTimeAndStopsAtTheEndOfTime() {
        Path other = RdbBytes.version(9)
                .aux("ctime", "1000")
                .expiresAt(Instant.ofEpochSecond(1005))
                .stringKey("soon", "v")
                .expiresAt(Instant.ofEpochMilli(Long.MAX_VALUE - 1))
                .stringKey("never", "v")
                .end()
                .writeTo(directory.resolve("other.rdb"));
        assertThat(run("export", converted(snapshotTakenThen(), other, "--expiry", "shift"), "--format", "csv")
                        .text())
                .contains(
                        "token,string," + NOW.plusSeconds(60),
                        "soon,string," + NOW.plusSeconds(5),
                        "never,string," + Instant.ofEpochMilli(Long.MAX_VALUE));
    }

    @Test
    void shiftNeedsToKnowWhenTheSnapshotWasTaken() {
        run("convert", file("a.jsonl", expiringFrom(THEN)), "-o", "-", "--expiry", "shift")
                .failedWith(1, "does not say when it was taken", "--expiry drop");
    }

    private Path snapshotTakenThen() {
        byte[] timeless = Unchecked.get(() -> Files.readAllBytes(converted(file("a.jsonl", expiringFrom(THEN)))));
        byte[] records = Arrays.copyOfRange(timeless, Header.SIZE, timeless.length - Long.BYTES);
        return RdbBytes.version(12)
                .aux("ctime", String.valueOf(THEN.getEpochSecond()))
                .raw(records)
                .checksum()
                .writeTo(directory.resolve("then.rdb"));
    }

    private static String expiringFrom(Instant time) {
        return """
                {"key": "token", "value": "v", "expires_at": "%s"}
                {"key": "hash", "value": {"a": "1", "b": "2"}, "member_expiry": {"a": "%s"}}
                {"key": "set", "type": "set", "value": ["a"], "member_expiry": {"a": "%s"}}
                {"key": "lasting", "value": "v"}
                """.formatted(time.plusSeconds(60), time.plusSeconds(70), time.plusMillis(80_500));
    }
}
