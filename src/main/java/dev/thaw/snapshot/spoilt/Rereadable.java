package dev.thaw.snapshot.spoilt;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.thaw.rdb.SnapshotException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** Input that can be read several times: a plain file, or a temporary copy of a stream, which goes when it is closed. */
final class Rereadable implements Closeable {
    private final FileChannel channel;

    private Rereadable(FileChannel channel) {
        this.channel = channel;
    }

    static Rereadable file(Path file) throws IOException {
        return new Rereadable(FileChannel.open(file));
    }

    /** The copy may take half of the free space, since the stream may be unpacked from something far smaller. */
    static Rereadable copyOf(Path name, InputStream stream) throws IOException, SnapshotException {
        Path directory = Path.of(System.getProperty("java.io.tmpdir"));
        long room = Files.isWritable(directory) ? directory.toFile().getUsableSpace() / 2 : 0;
        if (room == 0) {
            throw noRoom(name, directory);
        }
        Path temporary = Files.createTempFile(directory, "thaw-", ".spoilt");
        Rereadable copy = new Rereadable(FileChannel.open(temporary, READ, WRITE, DELETE_ON_CLOSE));
        try {
            if (!copy.fill(stream, room)) {
                throw noRoom(name, directory);
            }
            return copy;
        } catch (IOException | SnapshotException | RuntimeException failure) {
            copy.close();
            throw failure;
        }
    }

    /** Good until the next call. */
    InputStream from(long offset) throws IOException {
        return Channels.newInputStream(channel.position(offset));
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private boolean fill(InputStream stream, long room) throws IOException {
        byte[] buffer = new byte[PiecewiseInput.PIECE_SIZE];
        long left = room;
        for (int count = stream.read(buffer); count >= 0; count = stream.read(buffer)) {
            left -= count;
            if (left < 0) {
                return false;
            }
            for (ByteBuffer piece = ByteBuffer.wrap(buffer, 0, count); piece.hasRemaining(); ) {
                channel.write(piece);
            }
        }
        return true;
    }

    private static SnapshotException noRoom(Path name, Path directory) {
        return new SnapshotException(
                name + " was spoilt on its way, and " + directory + " has no room for the copy that restoring it takes",
                "name it as a plain file, or set another -Djava.io.tmpdir in JAVA_OPTS");
    }
}
