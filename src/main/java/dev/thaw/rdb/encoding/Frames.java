package dev.thaw.rdb.encoding;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.LittleEndian;
import dev.thaw.packed.MalformedDataException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.MemoryLimitException;

/** The joined content of compressed frames that follow one another, as parallel compressors and {@code cat} leave them. */
final class Frames extends BulkInputStream {
    private static final int BUFFER_SIZE = 1 << 16;

    // In zstd and LZ4 alike: 0x184D2A5? | size (4 bytes) | that many bytes. Both numbers are little-endian.
    private static final long SKIPPABLE = 0x184D2A5;

    private final BufferedInputStream in;
    private final Consumer<String> strayBytes;
    private Compression format;
    private @Nullable InputStream frame;
    private boolean begun;
    private boolean ended;

    Frames(Compression format, InputStream compressed, Consumer<String> strayBytes) {
        this.format = format;
        this.in = new BufferedInputStream(compressed, BUFFER_SIZE);
        this.strayBytes = strayBytes;
    }

    static boolean isSkippable(Bytes start) {
        return start.length() >= Integer.BYTES
                && LittleEndian.getUnsigned(start.slice(0, Integer.BYTES).toSharedArray(), 0, Integer.BYTES) >>> 4
                        == SKIPPABLE;
    }

    static Bytes peek(BufferedInputStream in, int count) throws IOException {
        in.mark(count);
        byte[] next = in.readNBytes(count);
        in.reset();
        return Bytes.wrap(next);
    }

    static long readNumber(InputStream in, int width) throws IOException {
        byte[] number = in.readNBytes(width);
        if (number.length < width) {
            throw new EOFException();
        }
        return LittleEndian.getUnsigned(number, 0, width);
    }

    @Override
    public int read(byte[] target, int offset, int length) {
        try {
            return length == 0 ? 0 : readFrames(target, offset, length);
        } catch (UncheckedIOException | MalformedDataException beneath) {
            throw beneath;
        } catch (MemoryLimitException tooLarge) {
            throw new MalformedDataException(
                    "its xz dictionary needs %d MB, over a third of the heap, so it takes a larger -Xmx in JAVA_OPTS, or xz -d"
                            .formatted(tooLarge.getMemoryNeeded() / 1024 + 1));
        } catch (IOException | RuntimeException corrupt) {
            throw new MalformedDataException("its " + format.program() + " data is corrupt or cut short");
        }
    }

    private int readFrames(byte[] target, int offset, int length) throws IOException {
        while (!ended) {
            if (frame == null) {
                openNext();
            } else {
                int count = frame.read(target, offset, length);
                if (count >= 0) {
                    return count;
                }
                frame = null;
            }
        }
        return -1;
    }

    private void openNext() throws IOException {
        Bytes start = peek(in, Compression.LONGEST_MAGIC);
        Optional<Compression> next = Compression.recognise(start);
        if (isSkippable(start)) {
            skipFrame();
        } else if (next.isPresent()) {
            format = next.get();
            frame = format.openFrame(in);
            begun = true;
        } else if (begun && start.length() == 0) {
            ended = true;
        } else if (!begun || format.couldBegin(start)) {
            throw new EOFException();
        } else {
            String problem = "its " + format.program() + " data is followed by bytes that are no part of it";
            MalformedDataException.require(format.toleratesStrayBytes(), problem);
            strayBytes.accept(problem);
            ended = true;
        }
    }

    private void skipFrame() throws IOException {
        readNumber(in, Integer.BYTES);
        // Read, because a file lets a skip go past its end.
        for (long left = readNumber(in, Integer.BYTES); left > 0; left -= BUFFER_SIZE) {
            int step = (int) Math.min(left, BUFFER_SIZE);
            if (in.readNBytes(step).length < step) {
                throw new EOFException();
            }
        }
    }
}
