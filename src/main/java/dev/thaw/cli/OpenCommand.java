package dev.thaw.cli;

import dev.thaw.config.SettingsException;
import java.io.File;
import java.util.List;
import java.util.stream.Stream;

/** {@code open FILE}, which stands for the flags that show a snapshot as it was and keep it so. */
final class OpenCommand {
    static final String NAME = "open";

    private OpenCommand() {}

    /** Takes the arguments after the command's name. Flags among them override those that it stands for. */
    static List<String> toFlags(List<String> arguments) throws SettingsException {
        if (arguments.isEmpty() || arguments.get(0).startsWith("--")) {
            throw new SettingsException("open takes the file first, as in: open dump.rdb --port 6380.");
        }
        if (arguments.size() > 1 && !arguments.get(1).startsWith("--")) {
            throw new SettingsException("open takes one file; for a Dragonfly snapshot, name any one of its files.");
        }
        File file = new File(arguments.get(0)).getAbsoluteFile();
        if (!file.exists()) {
            throw new SettingsException("There is no file " + file + "; check the path.");
        }
        Stream<String> implied =
                Stream.of("--dbfilename=" + file, "--as-of=snapshot", "--read-only=yes", "--save=", "--appendonly=no");
        return Stream.concat(implied, arguments.stream().skip(1)).toList();
    }
}
