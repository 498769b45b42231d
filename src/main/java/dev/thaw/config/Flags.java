package dev.thaw.config;

import dev.thaw.bytes.Bytes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Settings on the command line, written as for redis-server: {@code --name} and then its words, up to the next flag.
 * {@code --name=value} works too.
 */
public final class Flags {
    private static final String CONFIG_FILE = "config";

    private record Flag(String name, List<String> words) {}

    private final List<Flag> flags = new ArrayList<>();

    public Flags(List<String> arguments) throws SettingsException {
        for (String argument : arguments) {
            if (argument.startsWith("--")) {
                List<String> parts = List.of(argument.substring(2).split("=", 2));
                flags.add(new Flag(parts.get(0), new ArrayList<>(parts.subList(1, parts.size()))));
            } else if (flags.isEmpty()) {
                throw new SettingsException(
                        Bytes.of(argument) + " is not a flag; flags start with --, and help settings lists them.");
            } else {
                flags.get(flags.size() - 1).words().add(argument);
            }
        }
    }

    /** The file that {@code --config} names. */
    public Optional<Path> configFile() throws SettingsException {
        Optional<Path> file = Optional.empty();
        for (Flag flag : flags) {
            if (flag.name().equals(CONFIG_FILE)) {
                file = Optional.of(Path.of(valueOf(flag, Syntax.path("FILE"))));
            }
        }
        return file;
    }

    public void applyTo(Settings settings) throws SettingsException {
        for (Flag flag : flags) {
            if (Directives.named(flag.name()).isEmpty() && ForeignDirectives.covers(flag.name())) {
                settings.give(flag.name(), "", "--" + flag.name());
            } else if (!flag.name().equals(CONFIG_FILE)) {
                Setting<?> setting = Directives.named(flag.name()).orElseThrow(() -> unknown(flag));
                settings.set(setting, valueOf(flag, setting.syntax()), "--" + setting.name());
            }
        }
    }

    private static String valueOf(Flag flag, Syntax<?> syntax) throws SettingsException {
        if (flag.words().isEmpty() || (flag.words().size() > 1 && !syntax.takesWords())) {
            throw new SettingsException("--%s takes %s value, as in --%1$s %s."
                    .formatted(flag.name(), flag.words().isEmpty() ? "a" : "only one", syntax.placeholder()));
        }
        return String.join(" ", flag.words());
    }

    private static SettingsException unknown(Flag flag) {
        return new SettingsException("There is no flag " + Bytes.of("--" + flag.name()) + "; "
                + Directives.nearestTo(flag.name())
                        .map(name -> "did you mean --" + name + "?")
                        .orElse("help settings lists them all."));
    }
}
