package dev.thaw.rdb;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.LittleEndian;
import dev.thaw.packed.Listpack;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The start of a long list, in a temporary file that is deleted when this is closed. An I/O error comes as an
 * {@link UncheckedIOException}.
 */
public final class ListSpill implements AutoCloseable {
    private final @Nullable FileChannel file;
    private long nodes;
    private long elements;

    ListSpill(LongLists mode) {
        try {
            file = mode == LongLists.ONLY_COUNT
                    ? null
                    : FileChannel.open(
                            Files.createTempFile("thaw-list", null),
                            StandardOpenOption.READ,
                            StandardOpenOption.WRITE,
                            StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException cause) {
            throw failure(cause);
        }
    }

    public long nodes() {
        return nodes;
    }

    long elements() {
        return elements;
    }

    void add(Listpack node) {
        nodes++;
        elements += node.size();
        try {
            for (ByteBuffer bytes = node.serialize().asBuffer(); file != null && bytes.hasRemaining(); ) {
                file.write(bytes);
            }
        } catch (IOException cause) {
            throw failure(cause);
        }
    }

    // Reads the nodes back in order. They need no framing, since a listpack starts with its own size.
    void forEachNode(Consumer<Listpack> action) {
        try {
            DataInputStream in = new DataInputStream(new BufferedInputStream(
                    Channels.newInputStream(requireNonNull(file).position(0))));
            for (long i = 0; i < nodes; i++) {
                byte[] node = new byte[Integer.reverseBytes(in.readInt())];
                LittleEndian.putInt(node, 0, node.length);
                in.readFully(node, Integer.BYTES, node.length - Integer.BYTES);
                action.accept(Listpack.adopt(node));
            }
        } catch (IOException cause) {
            throw failure(cause);
        }
    }

    @Override
    public void close() {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException cause) {
            throw failure(cause);
        }
    }

    private static UncheckedIOException failure(IOException cause) {
        return new UncheckedIOException(new IOException(
                "a long list cannot be put aside in " + System.getProperty("java.io.tmpdir") + " (" + cause.getMessage()
                        + ")",
                cause));
    }
}
