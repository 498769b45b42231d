package dev.thaw.cli;

import dev.thaw.bytes.Bytes;
import dev.thaw.config.Directives;
import dev.thaw.config.Setting;
import java.util.Optional;

/** The pages of help, but for those of the tools, which come from their options. */
final class Help {
    static final String PROGRAM = System.getProperty("thaw.name", "your_program.sh");

    private static final String OVERVIEW = """
            Thaw opens, serves and converts Redis backups.

            Usage: your_program.sh [COMMAND] [OPTION ...]

              open PATH...      Serve a backup read-only, as it was when it was made
              serve             Run a server that takes writes. This is the default command
              check FILE        Read all of a backup, and say whether it is sound
              info FILE         Describe a backup: its origin, its keys, and who can open it
              export FILE       Write a backup's keys as JSON Lines, CSV or Redis commands
              convert FILE...   Rewrite, merge or split backups, for any server or cluster
              diff A B          List the keys that differ between two backups
              help COMMAND      Explain a command and its options
              help settings     List every setting of the server
              --version         Print Thaw's version

            Examples:
              your_program.sh open dump.rdb -p 6380
              your_program.sh --dir /var/lib/thaw --restore backup.tar.gz
              your_program.sh --dir /backups --dbfilename dump.rdb --port 6380
              your_program.sh convert dump.rdb --output old.rdb --for redis-6.2
            """;

    private static final String OPEN = """
            Usage: your_program.sh open PATH... [OPTION ...]
            Serves a backup read-only, as it was when it was made, and never writes to it.

            PATH is an RDB file, an AOF, a data directory, or an archive of any of these.
            Several paths are the shards of one data set.

              -p, --port N          The port to listen on. Default: 6379
              --until WHEN          Replay an AOF only up to this time
              --before-command N    Replay an AOF only up to this command, which is left out
              --on-conflict error|first|last
                                    Which shard wins for a key in several. Default: error
              --salvage yes         Serve the keys before any damage, instead of failing
              --SETTING VALUE       Any other of the server's; help settings lists them

            For a server that takes writes, start one with --restore PATH instead.

            Examples:
              your_program.sh open dump.rdb -p 6380
              your_program.sh open appendonlydir --until 2024-05-31T14:00:00Z
            """;

    private static final String SERVE = """
            Usage: your_program.sh [serve] [redis.conf] [--SETTING VALUE ...]
            Runs a server that takes writes, and keeps its data in a directory.

              -p, --port N          The port to listen on. Default: 6379
              --dir DIRECTORY       Where the data is loaded from and saved to
              --dbfilename NAME     The snapshot in that directory. Default: dump.rdb
              --restore PATH        Start from this backup if the directory holds no data
              --config FILE         Read settings from this, not from conf/application.conf
              --SETTING VALUE       Any other setting; help settings lists them

            Flags override a configuration file. To look into a backup, use open instead.

            Example:
              your_program.sh serve --dir /var/lib/thaw --appendonly yes -p 6380
            """;

    private Help() {}

    /** The page on a topic, which is empty for the overview. */
    static Optional<String> on(String topic) {
        Optional<String> page = switch (topic) {
            case "", "help" -> Optional.of(OVERVIEW);
            case "open" -> Optional.of(OPEN);
            case "serve" -> Optional.of(SERVE);
            case "settings" -> Optional.of(settings());
            default -> Optional.empty();
        };
        return page.map(text -> text.replace("your_program.sh", PROGRAM));
    }

    private static String settings() {
        StringBuilder text = new StringBuilder("The server's settings. A configuration file takes the same names.\n\n");
        for (Setting<?> setting : Directives.EFFECTIVE) {
            text.append("  --%s %s\n      %s Default: %s\n"
                    .formatted(
                            setting.name(),
                            setting.syntax().placeholder(),
                            setting.help(),
                            Bytes.of(setting.defaultText())));
        }
        return text.append("\nSettings that only tune Redis's internals are accepted too, and have no effect.\n")
                .toString();
    }
}
