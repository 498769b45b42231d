package dev.thaw.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import dev.thaw.bytes.Bytes;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;

/** Settings in a HOCON file, under {@code thaw { ... }}. */
public final class ConfigFile {
    private static final String SECTION = "thaw";

    private ConfigFile() {}

    public static void applyTo(Settings settings, Path file) throws SettingsException {
        try {
            Config config = ConfigFactory.parseString(
                            TextFiles.read(file), ConfigParseOptions.defaults().setOriginDescription(file.toString()))
                    .resolve();
            requireSettingsInSection(config);
            if (config.hasPath(SECTION)) {
                apply(config.getObject(SECTION), settings);
            }
        } catch (ConfigException malformed) {
            throw invalid(malformed);
        }
    }

    /** The section, or if there is none the whole. */
    public static void applyTo(Settings settings, Config config) throws SettingsException {
        try {
            apply(config.hasPath(SECTION) ? config.getObject(SECTION) : config.root(), settings);
        } catch (ConfigException malformed) {
            throw invalid(malformed);
        }
    }

    private static SettingsException invalid(ConfigException malformed) {
        String problem = String.valueOf(malformed.getMessage()).replaceAll(" \\(if you intended.*|\\p{Cntrl}", "");
        return new SettingsException("The configuration is not valid HOCON: " + problem + ".");
    }

    // Other names may stand beside the section, for substitutions to use.
    private static void requireSettingsInSection(Config config) throws SettingsException {
        for (Map.Entry<String, ConfigValue> entry : config.root().entrySet()) {
            if (Directives.named(entry.getKey()).isPresent() || !config.hasPath(SECTION)) {
                throw new SettingsException(describe(entry) + " has no effect there; move it inside thaw { }.");
            }
        }
    }

    private static void apply(ConfigObject section, Settings settings) throws SettingsException {
        for (Map.Entry<String, ConfigValue> entry : section.entrySet()) {
            settings.give(entry.getKey(), textOf(entry.getValue()), describe(entry));
        }
    }

    private static String textOf(ConfigValue value) {
        if (value instanceof ConfigList words) {
            return words.stream().map(ConfigFile::textOf).collect(Collectors.joining(" "));
        }
        if (value.valueType() == ConfigValueType.BOOLEAN) {
            return Boolean.TRUE.equals(value.unwrapped()) ? "yes" : "no";
        }
        return value.atKey(SECTION).getString(SECTION);
    }

    private static String describe(Map.Entry<String, ConfigValue> entry) {
        return Bytes.of(entry.getKey())
                + entry.getValue()
                        .origin()
                        .description()
                        .replaceFirst("^(.*): (\\d+)(-\\d+)?$|^.*", " on line $2 of $1")
                        .replace(" on line  of ", "");
    }
}
