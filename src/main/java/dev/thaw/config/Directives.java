package dev.thaw.config;

import static dev.thaw.config.Setting.Change.ANY_TIME;
import static dev.thaw.config.Setting.Change.AT_START;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Every setting. */
public final class Directives {
    public static final Setting<String> DIR =
            new Setting<>("dir", Syntax.DIRECTORY, ".", AT_START, "The directory that holds the snapshot.");

    public static final Setting<String> DBFILENAME = new Setting<>(
            "dbfilename", Syntax.path("FILE"), "dump.rdb", AT_START, "The snapshot to load: a name in dir, or a path.");

    public static final Setting<Integer> PORT = new Setting<>(
            "port", Syntax.integer(0, 65_535), "6379", AT_START, "The TCP port to listen on; 0 picks a free one.");

    public static final Setting<List<BindAddress>> BIND = new Setting<>(
            "bind",
            BindAddress.LIST,
            "127.0.0.1 -::1",
            AT_START,
            "The addresses to listen on; * is all, and a leading - makes one optional.");

    public static final Setting<Boolean> PROTECTED_MODE = new Setting<>(
            "protected-mode", Syntax.YES_NO, "yes", ANY_TIME, "Refuse clients that do not come from loopback.");

    public static final Setting<Integer> DATABASES = new Setting<>(
            "databases", Syntax.integer(1, Integer.MAX_VALUE), "16", AT_START, "How many databases SELECT offers.");

    public static final Setting<Boolean> RDBCHECKSUM =
            new Setting<>("rdbchecksum", Syntax.YES_NO, "yes", AT_START, "Refuse a snapshot whose checksum is wrong.");

    public static final Setting<Boolean> SALVAGE = new Setting<>(
            "salvage", Syntax.YES_NO, "no", AT_START, "Serve the keys before the damage in a damaged snapshot.");

    public static final Setting<Optional<AsOf>> AS_OF = new Setting<>(
            "as-of",
            AsOf.SYNTAX,
            "",
            AT_START,
            "Freeze the clock at a date, an instant, a Unix time, or the time of the \"snapshot\".");

    public static final Setting<Boolean> READ_ONLY =
            new Setting<>("read-only", Syntax.YES_NO, "no", AT_START, "Answer READONLY to every write.");

    public static final Setting<List<SavePoint>> SAVE =
            new Setting<>("save", SavePoint.LIST, "", ANY_TIME, "Accepted and remembered; Thaw does not save.");

    public static final List<Setting<?>> ALL = List.of(
            DIR, DBFILENAME, PORT, BIND, PROTECTED_MODE, DATABASES, RDBCHECKSUM, SALVAGE, AS_OF, READ_ONLY, SAVE);

    private Directives() {}

    public static Optional<Setting<?>> named(String name) {
        return ALL.stream()
                .filter(setting -> setting.name().equalsIgnoreCase(name))
                .findAny();
    }

    /** The name that was most likely meant by one that does not exist, if any is close. */
    static Optional<String> nearestTo(String name) {
        String typed = name.toLowerCase(Locale.ROOT);
        return ALL.stream()
                .map(Setting::name)
                .min(Comparator.comparingInt(known -> editDistance(typed, known)))
                .filter(known -> editDistance(typed, known) <= Math.max(2, known.length() / 3));
    }

    private static int editDistance(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 0; j < to.length(); j++) {
                int replacing = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.min(replacing, Math.min(row[j], diagonal) + 1);
            }
        }
        return row[to.length()];
    }
}
