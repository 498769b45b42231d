package dev.thaw.config;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** The values of one server's settings. Once the server runs, only its keyspace's thread may change them. */
public final class Settings {
    private final IdentityHashMap<Setting<?>, Object> values = new IdentityHashMap<>();
    private final Set<String> given = new HashSet<>();
    private final Set<String> ineffective = new TreeSet<>();
    private final List<ConfigLine> declaredUsers = new ArrayList<>();
    private List<Path> opened = List.of();
    private Optional<Path> file = Optional.empty();
    private DescriptorLimit descriptorLimit = DescriptorLimit.UNKNOWN;

    /** Starts from the defaults. */
    public Settings() {
        Directives.ALL.forEach(setting -> set(setting, setting.defaultText()));
    }

    @SuppressWarnings("unchecked") // Only the setting's own parser ever makes its value.
    public <T> T get(Setting<T> setting) {
        return (T) requireNonNull(values.get(setting));
    }

    public Settings copy() {
        Settings copy = new Settings();
        copy.values.putAll(values);
        copy.descriptorLimit = descriptorLimit;
        return copy;
    }

    /** The value as CONFIG GET shows it. */
    public <T> String text(Setting<T> setting) {
        return setting.syntax().printer().apply(get(setting));
    }

    /** Throws {@link IllegalArgumentException} with the reason if the text is no value for the setting. */
    public Settings set(Setting<?> setting, String text) {
        values.merge(
                setting,
                setting.syntax().parser().apply(text),
                (old, value) -> value instanceof OutputLimits limits ? limits.over((OutputLimits) old) : value);
        return this;
    }

    /** Sets a value that a user gave. The source says where, as in "--port" or "port on line 3 of x.conf". */
    void set(Setting<?> setting, String text, String source) throws SettingsException {
        try {
            set(setting, text);
            given.add(setting.name());
            if (!Directives.EFFECTIVE.contains(setting)) {
                ineffective.add(setting.name());
            }
        } catch (IllegalArgumentException invalid) {
            throw SettingsException.invalid(source, text, invalid);
        }
    }

    /** As {@link #set(Setting, String, String)}, for a name that may be no setting's. */
    public void give(String name, String text, String source) throws SettingsException {
        String lowerCase = name.toLowerCase(Locale.ROOT);
        if (ForeignDirectives.REFUSED.containsKey(lowerCase)) {
            throw new SettingsException(
                    source + " is not supported; " + ForeignDirectives.REFUSED.get(lowerCase) + ".");
        }
        if (Directives.named(name).isEmpty() && ForeignDirectives.isIgnored(lowerCase)) {
            ineffective.add(lowerCase);
            return;
        }
        set(
                Directives.named(name)
                        .orElseThrow(() -> new SettingsException(source + " is not a setting; "
                                + Directives.nearestTo(name)
                                        .map(nearest -> "did you mean " + nearest + "?")
                                        .orElse("help settings lists them all."))),
                text,
                source);
    }

    /** Says why the settings cannot hold together, if so. */
    public Optional<String> conflict() {
        if (!declaredUsers.isEmpty() && file(NetworkDirectives.ACLFILE).isPresent()) {
            return Optional.of("Users are declared both in the configuration and by aclfile; keep one of the two");
        }
        boolean restores = !get(BackupDirectives.RESTORE).isEmpty();
        if (restores && !opened.isEmpty()) {
            return Optional.of("open and restore each name a backup; use one of the two");
        }
        boolean rewinds = get(BackupDirectives.UNTIL).isPresent() || get(BackupDirectives.BEFORE_COMMAND) > 0;
        if (rewinds && !restores && opened.isEmpty()) {
            return Optional.of(
                    "A server's own AOF is always replayed whole; use until and before-command with open or restore");
        }
        boolean writes = !get(Directives.SAVE).isEmpty() || get(Directives.APPENDONLY);
        return get(Directives.AS_OF).isPresent() && writes
                ? Optional.of(
                        "A server whose clock is frozen by as-of never writes to disk; leave out save and appendonly")
                : ClusterDirectives.conflictIn(this);
    }

    public DescriptorLimit descriptorLimit() {
        return descriptorLimit;
    }

    /** Lowers maxclients to what the limit allows. Returns the warning to log, if it had to. */
    public Optional<String> fitTo(DescriptorLimit limit) {
        descriptorLimit = limit;
        long wanted = get(NetworkDirectives.MAXCLIENTS);
        if (wanted <= limit.maxclients()) {
            return Optional.empty();
        }
        set(NetworkDirectives.MAXCLIENTS, String.valueOf(limit.maxclients()));
        return Optional.of(
                "maxclients is lowered from %d to %d, as the process may open only %d files; raise ulimit -n to %d."
                        .formatted(wanted, limit.maxclients(), limit.descriptors(), DescriptorLimit.neededFor(wanted)));
    }

    /** Takes on the values of a {@link #copy}. */
    public void adopt(Settings copy) {
        values.putAll(copy.values);
    }

    /** Whether a flag or the configuration file named this setting. */
    public boolean wasGiven(Setting<?> setting) {
        return given.contains(setting.name());
    }

    public Path directory() {
        return Path.of(text(Directives.DIR));
    }

    public Path snapshotFile() {
        return directory().resolve(get(Directives.DBFILENAME));
    }

    /** The paths that were given to {@code open}. The first is also the {@link #snapshotFile}. */
    public List<Path> opened() {
        return opened;
    }

    public void setOpened(List<Path> paths) {
        opened = List.copyOf(paths);
    }

    /** The file that a setting names, if any. As in Redis, a relative path starts from dir. */
    public Optional<Path> file(Setting<String> setting) {
        return Optional.of(get(setting)).filter(name -> !name.isEmpty()).map(directory()::resolve);
    }

    /** The redis.conf that they came from. */
    public Optional<Path> redisConf() {
        return file;
    }

    /** The names that were given but mean nothing here. */
    public Set<String> ineffective() {
        return Collections.unmodifiableSet(ineffective);
    }

    public List<ConfigLine> declaredUsers() {
        return Collections.unmodifiableList(declaredUsers);
    }

    void setFile(Path file) {
        this.file = Optional.of(file);
    }

    public void declareUser(ConfigLine line) {
        declaredUsers.add(line);
    }
}
