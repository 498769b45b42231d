package dev.thaw.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.config.Directives;
import dev.thaw.config.SettingsException;
import dev.thaw.config.UnmetDirectives;
import dev.thaw.testing.Unchecked;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InvocationTest extends ToolFixture {
    @ParameterizedTest
    @CsvSource({
        "help, Thaw opens",
        "--help, Thaw opens",
        "-h, Thaw opens",
        "help --help, Thaw opens",
        "--port 1 --help, Thaw opens",
        "open --help, Usage: your_program.sh open",
        "help open, Usage: your_program.sh open",
        "serve -h, Usage: your_program.sh [serve]"
    })
    void helpFitsAScreen(String line, String start) {
        assertThat(pageFor(line)).startsWith(start).contains("help settings");
        assertThat(pageFor(line).lines()).hasSizeLessThan(24).allMatch(row -> row.length() <= 80);
    }

    @Test
    void theOverviewDescribesEveryCommandAndTheSettingsHaveAPageOfTheirOwn() {
        assertThat(List.of("open", "serve", "check", "info", "export", "convert", "diff"))
                .allSatisfy(
                        command -> assertThat(pageFor("help")).containsPattern("\n  " + command + " .* [A-Z][a-z]+"));
        assertThat(Directives.EFFECTIVE)
                .allSatisfy(setting -> assertThat(pageFor("help settings")).contains("--" + setting.name() + " "));
    }

    @Test
    void helpOnAToolIsItsOwnAndHelpOnNothingKnownIsRefused() {
        assertThat(parse("help convert")).isEqualTo(new Invocation.RunTool(List.of("convert", "--help")));
        assertThat(parse("help me")).isInstanceOf(Invocation.Refuse.class);
    }

    @ParameterizedTest
    @CsvSource({
        "serve -p 7000, --port 7000",
        "-p7000, --port=7000",
        "serve a.conf --save 1 1 -p 7, a.conf --save 1 1 --port 7",
        "open a.rdb -p 7000, open a.rdb --port 7000",
        "--requirepass -p, --requirepass -p"
    })
    void serveIsTheDefaultAndPIsThePort(String line, String meaning) {
        assertThat(parse(line)).isEqualTo(new Invocation.Serve(List.of(meaning.split(" ", -1))));
    }

    @Test
    void aBackupInThePlaceOfAConfigurationPointsToOpen() {
        Path packed = directory.resolve("packed.gz");
        run("convert", "examples/shop.rdb", "-o", packed).succeeded();
        List<Path> backups = List.of(
                Path.of("examples/shop.rdb"),
                directory,
                file("empty.rdb", ""),
                file("snapshot", "REDIS0009"),
                file("log", "*1\r\n$4\r\nPING\r\n"),
                file("lines", AWKWARD),
                Unchecked.get(() -> Files.move(packed, directory.resolve("nameless"))));
        for (Path backup : backups) {
            assertThatThrownBy(() -> Main.settingsFrom(List.of(backup.toString())))
                    .hasMessageEndingWith("your_program.sh open " + backup);
            assertThatThrownBy(() -> Main.settingsFrom(List.of("--config", backup.toString())))
                    .hasMessageEndingWith(" open " + backup);
        }
    }

    @Test
    void daemonizeAndUnixsocketAreWarnedOf() throws SettingsException {
        assertThat(warningsFor("daemonize yes\nunixsocket /run/redis.sock\n"))
                .satisfiesExactly(
                        first -> assertThat(first).contains("daemonize", "foreground"),
                        second -> assertThat(second).contains("unixsocket", "TCP"));
        assertThat(warningsFor("daemonize no\nunixsocketperm 700\n")).isEmpty();
    }

    private List<String> warningsFor(String configuration) throws SettingsException {
        return UnmetDirectives.warningsFor(
                Main.settingsFrom(List.of(file("redis.conf", configuration).toString())));
    }

    private static String pageFor(String line) {
        return ((Invocation.Print) parse(line)).text();
    }

    private static Invocation parse(String line) {
        return Invocation.of(List.of(line.split(" ", -1)));
    }
}
