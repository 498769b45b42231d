package dev.thaw.rdb;

import dev.thaw.bytes.Bytes;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Iterator;

/**
 * Pieces in a temporary file that is deleted when this is closed. An I/O error comes as an {@link UncheckedIOException}.
 *
 * <pre>
 * piece:  length of name (4 bytes) | length of content (4) | number (8) | name | content
 * </pre>
 */
final class PieceFile implements AutoCloseable {
    private static final int HEAD_SIZE = 16;
    private static final int WRITE_BUFFER_SIZE = 64 << 10;
    // A merge has a reader open for each of its runs.
    private static final int READ_BUFFER_SIZE = 8 << 10;

    private final String typeName;
    private final FileChannel file;
    private final OutputStream out;
    private final ByteBuffer head = ByteBuffer.allocate(HEAD_SIZE);
    private long size;

    /** @param typeName of the collection, for messages */
    PieceFile(String typeName) {
        this.typeName = typeName;
        try {
            file = FileChannel.open(
                    Files.createTempFile("thaw-" + typeName, null),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException cause) {
            throw failure(cause);
        }
        out = new BufferedOutputStream(Channels.newOutputStream(file), WRITE_BUFFER_SIZE);
    }

    long size() {
        return size;
    }

    void add(Piece piece) {
        head.clear()
                .putInt(piece.name().length())
                .putInt(piece.content().length())
                .putLong(piece.number());
        try {
            out.write(head.array());
            out.write(piece.name().toSharedArray());
            out.write(piece.content().toSharedArray());
        } catch (IOException cause) {
            throw failure(cause);
        }
        size += (long) HEAD_SIZE + piece.name().length() + piece.content().length();
    }

    /** The pieces that were added between two moments at which the file had these sizes. */
    Iterator<Piece> read(long from, long to) {
        try {
            out.flush();
        } catch (IOException cause) {
            throw failure(cause);
        }
        return new Reading(from, to);
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException cause) {
            throw failure(cause);
        }
    }

    private UncheckedIOException failure(IOException cause) {
        return new UncheckedIOException(new IOException(
                "a long " + typeName + " cannot be put aside in " + System.getProperty("java.io.tmpdir") + " ("
                        + cause.getMessage() + ")",
                cause));
    }

    private final class Reading implements Iterator<Piece> {
        private final ByteBuffer buffer = ByteBuffer.allocate(READ_BUFFER_SIZE).flip();
        private final long end;
        private long position;

        Reading(long from, long to) {
            this.position = from;
            this.end = to;
        }

        @Override
        public boolean hasNext() {
            return position - buffer.remaining() < end;
        }

        @Override
        public Piece next() {
            ByteBuffer fields = take(HEAD_SIZE).asBuffer();
            return new Piece(take(fields.getInt()), take(fields.getInt()), fields.getLong());
        }

        private Bytes take(int length) {
            byte[] bytes = new byte[length];
            for (int at = 0; at < length; ) {
                if (!buffer.hasRemaining()) {
                    refill();
                }
                int count = Math.min(length - at, buffer.remaining());
                buffer.get(bytes, at, count);
                at += count;
            }
            return Bytes.wrap(bytes);
        }

        private void refill() {
            try {
                if (file.read(buffer.clear(), position) < 0) {
                    throw new EOFException("its file was cut short");
                }
            } catch (IOException cause) {
                throw failure(cause);
            }
            position += buffer.flip().remaining();
        }
    }
}
