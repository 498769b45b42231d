package dev.thaw.snapshot;

import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.SnapshotException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dragonfly's native snapshot: {@code NAME-summary.dfs}, and {@code NAME-0000.dfs} onwards with the keys. */
public final class ShardSet {
    private static final Pattern MEMBER = Pattern.compile("(.*)-(summary|\\d{4})(\\.dfs(?:\\.\\w+)?)");
    private static final Duration MAX_SPREAD = Duration.ofSeconds(10);
    private static final String REMEDY = "put all the files of one snapshot in one directory, under their own names";

    private final SnapshotSource named;
    private final String stem;
    private final String extension;

    private ShardSet(SnapshotSource named, Matcher name) {
        this.named = named;
        this.stem = name.group(1);
        this.extension = name.group(3);
    }

    /**
     * The files of the set that this file's name makes it part of, checked and with the summary first. If it is in no
     * set, just this file.
     */
    static List<SnapshotSource> filesOf(SnapshotSource file, Metadata metadata) throws SnapshotException {
        Matcher name = MEMBER.matcher(file.fileName());
        return name.matches() ? new ShardSet(file, name).checkedFiles(metadata) : List.of(file);
    }

    public static boolean isNameOfMember(Path file) {
        return MEMBER.matcher(String.valueOf(file.getFileName())).matches();
    }

    /** What the files of one set have in common, by their names. Any other file has a name of its own. */
    public static String nameOfSet(SnapshotSource file) {
        return MEMBER.matcher(file.fileName()).replaceFirst("$1-summary$3");
    }

    /** Refuses a file that belongs to a set by its content but not by its name. */
    static void requireWhole(Path file, Metadata fields) throws SnapshotException {
        if (fields.number("shard-id").isPresent()
                || fields.number("shard-count").orElse(0L) > 0) {
            throw new SnapshotException(file + " is only one file of a Dragonfly snapshot", REMEDY);
        }
    }

    private List<SnapshotSource> checkedFiles(Metadata metadata) throws SnapshotException {
        List<SnapshotSource> files = new ArrayList<>(List.of(present("summary")));
        Metadata summary = SnapshotFile.leadingFieldsOf(files.get(0));
        long found = Reading.of(named.name(), this::highestShard) + 1;
        long count = summary.number("shard-count").orElse(Math.max(1, found));
        for (long shard = count; shard < found; shard++) {
            Optional<SnapshotSource> stale = find(nameOf(shard));
            if (stale.isPresent()) {
                passOver(stale.get(), shard, summary, metadata);
            }
        }
        for (long shard = 0; shard < count; shard++) {
            SnapshotSource file = present(nameOf(shard));
            if (!belongs(SnapshotFile.leadingFieldsOf(file), shard, summary)) {
                throw foreign(file);
            }
            files.add(file);
        }
        if (summary.number("shard-count").isEmpty()) {
            metadata.warn("This Dragonfly snapshot does not record its number of shards; check that " + count
                    + " is all of them.");
        }
        return files;
    }

    // A Dragonfly that is restarted with fewer threads saves under the same names, and leaves its higher shards behind.
    private void passOver(SnapshotSource file, long shard, Metadata summary, Metadata metadata)
            throws SnapshotException {

        if (file.fileName().equals(named.fileName()) || belongs(SnapshotFile.leadingFieldsOf(file), shard, summary)) {
            throw foreign(file);
        }
        metadata.warn("Passed over " + file.name() + ", a stale shard of another snapshot.");
    }

    // Whether a shard is from the same save as the summary. Before Dragonfly 1.32 there are no ids, and all that the
    // files share is their writer and, nearly, their time.
    private static boolean belongs(Metadata shard, long number, Metadata summary) {
        Instant time = summary.createdAt().orElse(Instant.EPOCH);
        boolean sameTime =
                Duration.between(time, shard.createdAt().orElse(time)).abs().compareTo(MAX_SPREAD) <= 0;
        return shard.text("snapshot-id").equals(summary.text("snapshot-id"))
                && shard.number("shard-id").orElse(number) == number
                && (summary.text("snapshot-id").isPresent()
                        || (sameTime && shard.producer().equals(summary.producer())));
    }

    private long highestShard() throws IOException {
        return named.siblings().stream()
                .map(file -> MEMBER.matcher(file.fileName()))
                .filter(name -> name.matches()
                        && name.group(1).equals(stem)
                        && name.group(3).equals(extension))
                .filter(name -> !name.group(2).equals("summary"))
                .mapToLong(name -> Long.parseLong(name.group(2)))
                .max()
                .orElse(-1);
    }

    private SnapshotSource present(String part) throws SnapshotException {
        return find(part)
                .orElseThrow(() -> new SnapshotException("The Dragonfly snapshot lacks " + pathOf(part), REMEDY));
    }

    private Optional<SnapshotSource> find(String part) throws SnapshotException {
        return Reading.of(
                pathOf(part), () -> named.sibling(String.valueOf(pathOf(part).getFileName())));
    }

    private SnapshotException foreign(SnapshotSource file) {
        return new SnapshotException(
                file.name() + " is from another snapshot than "
                        + pathOf("summary").getFileName(),
                REMEDY);
    }

    private Path pathOf(String part) {
        return named.name().resolveSibling(stem + "-" + part + extension);
    }

    private static String nameOf(long shard) {
        return String.format(Locale.ROOT, "%04d", shard);
    }

    /** The bytes of a file, with those of the other members of its set. */
    public static long sizeOf(SnapshotSource file) throws SnapshotException {
        return isNameOfMember(file.name())
                ? Reading.of(file.name(), file::siblings).stream()
                        .filter(other -> nameOfSet(other).equals(nameOfSet(file)))
                        .mapToLong(SnapshotSource::size)
                        .sum()
                : file.size();
    }
}
