package dev.thaw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    private final Settings settings = new Settings();

    @TempDir
    Path directory;

    @Test
    void flagsOverrideTheFileWhichOverridesTheDefaults() throws Exception {
        readFile("thaw { port = 7000, databases = 4, rdbchecksum = false, bind = [\"::1\", \"*\"] }");
        new Flags(List.of("--PORT=7001", "--save", "")).applyTo(settings);
        assertThat(Stream.of(
                                Directives.PORT,
                                Directives.DATABASES,
                                Directives.RDBCHECKSUM,
                                Directives.BIND,
                                Directives.DBFILENAME)
                        .map(settings::text))
                .containsExactly("7001", "4", "no", "::1 *", "dump.rdb");
    }

    @Test
    void theShippedFileChangesNoDefault() throws SettingsException {
        ConfigFile.applyTo(settings, Path.of("conf/application.conf"));
        assertThat(Directives.ALL)
                .allSatisfy(setting -> assertThat(settings.text(setting)).isEqualTo(new Settings().text(setting)));
    }

    @Test
    void anAbsoluteDirectoryShowsExactlyAsGiven() {
        assertThat(settings.set(Directives.DIR, "/tmp//a/../b/").text(Directives.DIR))
                .isEqualTo("/tmp//a/../b/");
        assertThat(settings.set(Directives.DIR, ".").text(Directives.DIR))
                .isEqualTo(Path.of("").toAbsolutePath().toString());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--prot 1 | There is no flag \"--prot\"; did you mean --port?",
                "--zzzzzzzz 1 | There is no flag \"--zzzzzzzz\"; help settings lists them all.",
                "--port | --port takes a value, as in --port N.",
                "--port 1 2 | --port takes only one value, as in --port N.",
                "--port 70000 | --port cannot be \"70000\": argument must be between 0 and 65535 inclusive.",
                "port | \"port\" is not a flag; flags start with --, and help settings lists them."
            })
    void aBadFlagGetsOneSentence(String arguments, String message) {
        assertThatThrownBy(() -> new Flags(List.of(arguments.split(" ", -1))).applyTo(settings))
                .hasMessage(message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "thaw { prot = 1 } | did you mean port?",
                "port = 1 | move it inside thaw",
                "thaw { port = | not valid HOCON",
                "thaw { port = x } | on line 1 of"
            })
    void aBadFileGetsOneSentence(String text, String message) {
        assertThatThrownBy(() -> readFile(text))
                .isInstanceOf(SettingsException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileSavedOnWindowsReadsTheSame(String charset) throws Exception {
        Path file = Files.writeString(
                directory.resolve("a.conf"), "\uFEFF# é\r\nthaw {\r\n port = 7000\r\n}\r\n", Charset.forName(charset));
        ConfigFile.applyTo(settings, file);
        assertThat(settings.get(Directives.PORT)).isEqualTo(7000);
    }

    private void readFile(String text) throws IOException, SettingsException {
        ConfigFile.applyTo(settings, Files.writeString(directory.resolve("a.conf"), text));
    }
}
