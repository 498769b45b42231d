package dev.thaw.snapshot;

import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.SnapshotException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Dragonfly's native snapshot: {@code NAME-summary.dfs}, and {@code NAME-0000.dfs} onwards with the keys. */
final class ShardSet {
    private static final Pattern MEMBER = Pattern.compile("(.*)-(summary|\\d{4})(\\.dfs(?:\\.\\w+)?)");
    private static final Duration MAX_SPREAD = Duration.ofSeconds(10);
    private static final String REMEDY = "put all the files of one snapshot in one directory, under their own names";

    private final Path named;
    private final String stem;
    private final String extension;

    private ShardSet(Path named, Matcher name) {
        this.named = named;
        this.stem = name.group(1);
        this.extension = name.group(3);
    }

    /**
     * The files of the set that this file's name makes it part of, checked and with the summary first. If it is in no
     * set, just this file.
     */
    static List<Path> filesOf(Path file, Metadata metadata) throws SnapshotException {
        Matcher name = MEMBER.matcher(String.valueOf(file.getFileName()));
        return name.matches() ? new ShardSet(file, name).checkedFiles(metadata) : List.of(file);
    }

    static boolean isNameOfMember(Path file) {
        return MEMBER.matcher(String.valueOf(file.getFileName())).matches();
    }

    /** Refuses a file that belongs to a set by its content but not by its name. */
    static void requireWhole(Path file, Metadata fields) throws SnapshotException {
        if (fields.number("shard-id").isPresent()
                || fields.number("shard-count").orElse(0L) > 0) {
            throw new SnapshotException(file + " is only one file of a Dragonfly snapshot", REMEDY);
        }
    }

    private List<Path> checkedFiles(Metadata metadata) throws SnapshotException {
        List<Path> files = new ArrayList<>(List.of(present("summary")));
        Metadata summary = SnapshotFile.leadingFieldsOf(files.get(0));
        long found = SnapshotFile.reading(named, this::highestShard) + 1;
        long count = summary.number("shard-count").orElse(Math.max(1, found));
        for (long shard = count; shard < found; shard++) {
            passOver(pathOf(nameOf(shard)), shard, summary, metadata);
        }
        for (long shard = 0; shard < count; shard++) {
            Path file = present(nameOf(shard));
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
    private void passOver(Path file, long shard, Metadata summary, Metadata metadata) throws SnapshotException {
        if (Files.notExists(file)) {
            return;
        }
        if (file.getFileName().equals(named.getFileName())
                || belongs(SnapshotFile.leadingFieldsOf(file), shard, summary)) {
            throw foreign(file);
        }
        metadata.warn("Passed over " + file + ", a stale shard of another snapshot.");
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
        try (Stream<Path> siblings = Files.list(named.toAbsolutePath().getParent())) {
            return siblings.map(file -> MEMBER.matcher(file.getFileName().toString()))
                    .filter(name -> name.matches()
                            && name.group(1).equals(stem)
                            && name.group(3).equals(extension))
                    .filter(name -> !name.group(2).equals("summary"))
                    .mapToLong(name -> Long.parseLong(name.group(2)))
                    .max()
                    .orElse(-1);
        }
    }

    private Path present(String part) throws SnapshotException {
        Path file = pathOf(part);
        if (Files.notExists(file)) {
            throw new SnapshotException("The Dragonfly snapshot lacks " + file, REMEDY);
        }
        return file;
    }

    private SnapshotException foreign(Path file) {
        return new SnapshotException(
                file + " is from another snapshot than " + pathOf("summary").getFileName(), REMEDY);
    }

    private Path pathOf(String part) {
        return named.resolveSibling(stem + "-" + part + extension);
    }

    private static String nameOf(long shard) {
        return String.format(Locale.ROOT, "%04d", shard);
    }
}
