package dev.thaw.cli;

import dev.thaw.config.Settings;
import dev.thaw.config.SettingsException;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** {@code open PATH...}, which stands for the flags that show a backup as it was and keep it so. */
final class OpenCommand {
    static final String NAME = "open";

    private OpenCommand() {}

    /** Takes the arguments after the command's name. Flags among them override those that it stands for. */
    static List<String> toFlags(List<String> arguments, Settings settings) throws SettingsException {
        List<Path> paths = new ArrayList<>();
        for (String name :
                arguments.stream().takeWhile(word -> !word.startsWith("--")).toList()) {
            File file = new File(name).getAbsoluteFile();
            if (!file.exists()) {
                throw new SettingsException("There is no file " + file + "; check the path.");
            }
            paths.add(file.toPath());
        }
        if (paths.isEmpty()) {
            throw new SettingsException("open takes the file first, as in: open dump.rdb --port 6380.");
        }
        settings.setOpened(paths);
        Stream<String> implied = Stream.of(
                "--dbfilename=" + paths.get(0), "--as-of=snapshot", "--read-only=yes", "--save=", "--appendonly=no");
        return Stream.concat(implied, arguments.stream().skip(paths.size())).toList();
    }
}
