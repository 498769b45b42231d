package dev.thaw.tools;

import dev.thaw.platform.AtomicFile;
import dev.thaw.platform.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;

/** A file that a tool writes appears whole or not at all, and never in the place of an input. */
final class Outputs {
    private static final Path STANDARD_INPUT = Path.of("/dev/stdin");

    private Outputs() {}

    static void check(Path output, SnapshotScan input) throws IOException, ToolException {
        if (output.equals(ToolContext.STANDARD)) {
            return;
        }
        for (Path name : input.snapshot().inputs()) {
            Path file = name.equals(ToolContext.STANDARD_INPUT) ? STANDARD_INPUT : name;
            if (Files.exists(output) && Files.exists(file) && Files.isSameFile(file, output)) {
                throw new ToolException(output + " is an input, which is never replaced; name another file to write.");
            }
        }
    }

    static AtomicFile replace(Path file) throws IOException, ToolException {
        if (Files.exists(file) ? !Files.isRegularFile(file) : !Files.isDirectory(file.resolveSibling("."))) {
            throw new ToolException("Cannot write " + file + "; name a regular file in a directory that exists.");
        }
        Path temporary = file.resolveSibling(file.getFileName() + "." + UUID.randomUUID() + ".tmp");
        temporary.toFile().deleteOnExit();
        return new AtomicFile(new Disk(), file, temporary);
    }
}
