package dev.thaw.backup;

import dev.thaw.snapshot.SnapshotSource;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The name that Redis 7 and later give a file of an AOF, as {@code appendonly.aof.3.incr.aof}. */
record AofPartName(boolean isBase) {
    private static final Pattern FORM = Pattern.compile(".*\\.\\d+\\.(base|incr)\\.(rdb|aof)(\\.\\w+)?");

    static Optional<AofPartName> of(SnapshotSource file) {
        return of(file.name());
    }

    static Optional<AofPartName> of(Path file) {
        Matcher name = FORM.matcher(String.valueOf(file.getFileName()));
        return name.matches() ? Optional.of(new AofPartName(name.group(1).equals("base"))) : Optional.empty();
    }
}
