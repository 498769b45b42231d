package dev.thaw.server;

import dev.thaw.platform.Disk;
import dev.thaw.server.actor.ServerException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The data of some servers at one moment, as a snapshot of each in a temporary directory. */
public record Checkpoint(List<Path> files, long millis) {
    private static final Logger LOG = LoggerFactory.getLogger(Checkpoint.class);

    public static Checkpoint of(List<Server> servers) throws ServerException {
        Path directory;
        try {
            directory = Files.createTempDirectory("thaw-checkpoint");
        } catch (IOException cause) {
            throw new ServerException("Cannot make a checkpoint (" + Disk.explain(cause)
                    + "); name a directory with room by -Djava.io.tmpdir.");
        }
        Checkpoint made = new Checkpoint(
                IntStream.range(0, servers.size())
                        .mapToObj(i -> directory.resolve(i + ".rdb"))
                        .toList(),
                servers.get(0).millis());
        try {
            for (int i = 0; i < servers.size(); i++) {
                Path file = made.files.get(i);
                servers.get(i).control(control -> control.saveTo(file));
            }
            return made;
        } catch (ServerException failure) {
            made.delete();
            throw failure;
        }
    }

    public void delete() {
        try {
            for (Path file : files) {
                Files.deleteIfExists(file);
            }
            Files.deleteIfExists(files.get(0).getParent());
        } catch (IOException cause) {
            LOG.warn("Cannot delete a checkpoint: {}.", Disk.explain(cause));
        }
    }
}
