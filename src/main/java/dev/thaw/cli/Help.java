package dev.thaw.cli;

import dev.thaw.bytes.Bytes;
import dev.thaw.config.Directives;
import dev.thaw.config.Setting;

/** The text of {@code --help}. */
final class Help {
    static final String PROGRAM = System.getProperty("thaw.name", "your_program.sh");

    private Help() {}

    static String text() {
        StringBuilder text = new StringBuilder("""
                Thaw serves a Redis snapshot to Redis clients.

                Usage:   your_program.sh [redis.conf] [--SETTING VALUE ...]
                         your_program.sh open FILE [--SETTING VALUE ...]
                Example: your_program.sh --dir /backups --dbfilename dump.rdb --port 6380

                  check, info, export, convert, diff
                      Work on snapshots with no server. Each has a --help of its own.
                  open FILE
                      Serve a snapshot read-only, as it was when it was made.
                  --config FILE
                      Read settings from this file instead of conf/application.conf. Flags override either.
                  --help, --version
                """);
        for (Setting<?> setting : Directives.EFFECTIVE) {
            text.append("  --%s %s\n      %s Default: %s\n"
                    .formatted(
                            setting.name(),
                            setting.syntax().placeholder(),
                            setting.help(),
                            Bytes.of(setting.defaultText())));
        }
        return text.append("\nSettings that only tune Redis's internals are accepted too, and have no effect.\n")
                .toString()
                .replace("your_program.sh", PROGRAM);
    }
}
