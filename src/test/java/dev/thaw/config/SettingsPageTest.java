package dev.thaw.config;

import dev.thaw.testing.GeneratedPage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SettingsPageTest {
    @Test
    void theManualListsTheSettings() throws IOException {
        StringBuilder page = new StringBuilder("""
                # Configuration

                Generated from the settings. [Running](running.md#settings) says how to give them.

                | Setting | Default | Changes while running | Meaning |
                |---|---|---|---|
                """);
        for (Setting<?> setting : Directives.EFFECTIVE) {
            String change = switch (setting.change()) {
                case AT_START -> "no";
                case PROTECTED -> "if enabled";
                case ANY_TIME -> "yes";
            };
            page.append("| `%s %s` | %s | %s | %s |\n"
                    .formatted(
                            setting.name(),
                            setting.syntax().placeholder().replace("|", "\\|"),
                            setting.defaultText().isEmpty() ? "" : "`" + setting.defaultText() + "`",
                            change,
                            setting.help()));
        }
        page.append("\n## With no effect\n\nAccepted and remembered: "
                + listed(InertDirectives.TUNING.stream().map(Setting::name)));
        page.append("\nAccepted at the start only: " + listed(ForeignDirectives.IGNORED.stream()));
        page.append("\nAccepted only with this value: "
                + listed(InertDirectives.FIXED.stream().map(setting -> setting.name() + " " + setting.defaultText())));
        page.append("\n## Refused\n\n| Directive | Instead |\n|---|---|\n");
        ForeignDirectives.REFUSED.forEach((name, remedy) -> page.append("| `" + name + "` | " + remedy + " |\n"));
        GeneratedPage.assertCurrent(
                Path.of("docs/configuration.md"),
                page.toString().replace("`user` |", "`user`, as a flag or in HOCON |"));
    }

    private static String listed(Stream<String> names) {
        return names.collect(Collectors.joining("`, `", "`", "`.\n"));
    }
}
