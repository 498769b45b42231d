package dev.thaw.snapshot;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thaw.rdb.SnapshotException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A folder of an archive. The names of its entries serve only for messages, and for files to find their siblings. */
final class ArchiveFolder implements Folder {
    private static final int MAX_NAME_LENGTH = 255;

    private final Path name;
    private final Map<String, SnapshotSource> files = new TreeMap<>();
    private final Map<String, ArchiveFolder> folders = new TreeMap<>();
    private final List<Path> others = new ArrayList<>();

    ArchiveFolder(Path name) {
        this.name = name;
    }

    /** Of two entries with one name the later stays, as when the archive is extracted. */
    void addFile(String entry, InputStream content, Spool spool) throws IOException, SnapshotException {
        List<String> steps = stepsOf(entry);
        ArchiveFolder folder = parentOf(steps);
        String fileName = steps.get(steps.size() - 1);
        SnapshotSource earlier =
                folder.files.put(fileName, spool.add(folder.name.resolve(fileName), content, folder::files));
        if (earlier != null) {
            folder.others.add(folder.name.resolve(fileName + " (an earlier copy)"));
        }
    }

    void addOther(String entry) {
        List<String> steps = stepsOf(entry);
        ArchiveFolder folder = parentOf(steps);
        folder.others.add(folder.name.resolve(steps.get(steps.size() - 1)));
    }

    @Override
    public Path name() {
        return name;
    }

    @Override
    public List<SnapshotSource> files() {
        return List.copyOf(files.values());
    }

    @Override
    public List<Folder> folders() {
        return List.copyOf(folders.values());
    }

    @Override
    public List<Path> others() {
        return List.copyOf(others);
    }

    private ArchiveFolder parentOf(List<String> steps) {
        ArchiveFolder folder = this;
        for (String step : steps.subList(0, steps.size() - 1)) {
            Path parent = folder.name;
            folder = folder.folders.computeIfAbsent(step, unused -> new ArchiveFolder(parent.resolve(step)));
        }
        return folder;
    }

    // A name becomes a Path and goes into messages, so all that a terminal or a locale could trip over is escaped.
    private static List<String> stepsOf(String entry) {
        List<String> steps = Stream.of(entry.split("[/\\\\]", Archive.MAX_DEPTH))
                .filter(step -> !step.isEmpty() && !step.equals("."))
                .map(step -> step.substring(Math.max(0, step.length() - MAX_NAME_LENGTH)))
                .map(ArchiveFolder::escaped)
                .toList();
        return steps.isEmpty() ? List.of("_") : steps;
    }

    private static String escaped(String step) {
        StringBuilder safe = new StringBuilder();
        for (byte next : step.getBytes(UTF_8)) {
            boolean plain = next >= ' ' && next <= '~' && "/\\:*?\"<>|".indexOf(next) < 0;
            safe.append(
                    plain ? String.valueOf((char) next) : "%" + HexFormat.of().toHexDigits(next));
        }
        return safe.toString();
    }
}
