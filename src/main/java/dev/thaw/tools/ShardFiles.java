package dev.thaw.tools;

import dev.thaw.bytes.HashSlot;
import dev.thaw.bytes.SlotRange;
import dev.thaw.platform.AtomicFile;
import dev.thaw.platform.Disk;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.writer.Target;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A snapshot for each primary of a new cluster. They are written in a hidden directory, and appear all or none. */
final class ShardFiles implements RdbDestination, Closeable {
    static final int MAX_COUNT = 1000;

    private static final Pattern NAME = Pattern.compile("shard-\\d+-slots-\\d+-\\d+\\.rdb");

    private record Shard(String name, AtomicFile sink, RdbFile file) {}

    private final Disk disk = new Disk();
    private final Path directory;
    private final boolean isNew;
    private final Path staging;
    private final List<Shard> shards = new ArrayList<>();
    private final int[] shardOfSlot = new int[HashSlot.COUNT];

    ShardFiles(Path directory) throws IOException, ToolException {
        this.directory = directory;
        this.isNew = !Files.exists(directory, LinkOption.NOFOLLOW_LINKS);
        Path home = isNew ? directory.resolveSibling(".") : directory;
        if (!Files.isDirectory(home)) {
            throw new ToolException("Cannot write shards to " + directory
                    + "; name a directory, or a new one in a directory that exists.");
        }
        if (!isNew && holdsShards(directory)) {
            throw new ToolException(
                    directory + " holds the shards of an earlier split; remove them, or name another directory.");
        }
        this.staging = Files.createDirectory(home.resolve(".thaw-" + UUID.randomUUID() + ".tmp"));
        staging.toFile().deleteOnExit();
    }

    /** Starts the files. Their numbers are padded, so that they sort in the order of their slots. */
    void open(int count, Target target) throws IOException, ToolException {
        String form = "shard-%0" + String.valueOf(count).length() + "d-slots-%s.rdb";
        for (SlotRange slots : SlotRange.dealtTo(count)) {
            Arrays.fill(shardOfSlot, slots.first(), slots.last() + 1, shards.size());
            String name = String.format(Locale.ROOT, form, shards.size() + 1, slots);
            staging.resolve(name).toFile().deleteOnExit();
            AtomicFile sink = Outputs.replace(staging.resolve(name));
            shards.add(new Shard(name, sink, new RdbFile(target, sink)));
        }
    }

    @Override
    public List<RdbFile> files() {
        return shards.stream().map(Shard::file).toList();
    }

    @Override
    public RdbFile fileFor(Entry entry) throws ToolException {
        if (entry.db() != 0) {
            throw new ToolException("A cluster has only database 0, but the key \"" + Printable.briefly(entry.key())
                    + "\" would be in database " + entry.db()
                    + "; leave such keys out with --db 0, or move them with --map-db " + entry.db() + ":0.");
        }
        return shards.get(shardOfSlot[HashSlot.of(entry.key())]).file();
    }

    @Override
    public List<String> commit() throws IOException {
        List<String> sentences = new ArrayList<>();
        for (Shard shard : shards) {
            shard.file().encoder().caveats().forEach(caveat -> sentences.add(shard.name() + ": " + caveat));
            sentences.add("Wrote " + shard.file().commit() + " to " + directory.resolve(shard.name()) + ".");
        }
        if (isNew) {
            disk.rename(staging, directory);
            disk.syncDirectoryOf(directory);
        } else {
            moveIn();
        }
        return sentences;
    }

    @Override
    public void close() throws IOException {
        for (Shard shard : shards) {
            shard.sink().close();
            Files.deleteIfExists(staging.resolve(shard.name()));
        }
        Files.deleteIfExists(staging);
    }

    // A directory that exists may be a mount point, or hold other files, so it cannot be replaced in one step.
    private void moveIn() throws IOException {
        try {
            for (Shard shard : shards) {
                disk.rename(staging.resolve(shard.name()), directory.resolve(shard.name()));
            }
            disk.syncDirectoryOf(staging);
        } catch (IOException failure) {
            for (Shard shard : shards) {
                Files.deleteIfExists(directory.resolve(shard.name()));
            }
            throw failure;
        }
    }

    private static boolean holdsShards(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.anyMatch(
                    file -> NAME.matcher(String.valueOf(file.getFileName())).matches());
        }
    }
}
