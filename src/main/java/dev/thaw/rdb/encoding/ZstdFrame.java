package dev.thaw.rdb.encoding;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.LittleEndian;
import dev.thaw.packed.MalformedDataException;
import io.airlift.compress.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * The stored bytes of one zstd frame, whose end is found from the headers of its blocks. A decoder therefore cannot read
 * into what follows, and each frame can have the decoder that its window needs.
 *
 * <pre>
 * magic (4) | flags | window (0 or 1) | dictionary id (0 to 4) | content size (0 to 8) | blocks | checksum (0 or 4)
 * block: size (21 bits), type (2 bits), last (1 bit), as 3 bytes little-endian | content
 * </pre>
 */
final class ZstdFrame extends BulkInputStream {
    private static final long LONGEST_WINDOW_IN_JAVA = 8 << 20;
    private static final int LONGEST_HEADER = 18;
    private static final int FLAGS_AT = 4;
    private static final int SINGLE_SEGMENT = 0x20;
    private static final int HAS_CHECKSUM = 0x04;
    private static final int BLOCK_HEADER = 3;
    private static final int REPEATED_BYTE = 1;

    private final BufferedInputStream in;
    private final int checksumSize;
    private int leftOfPart;
    private boolean inLastBlock;

    private ZstdFrame(BufferedInputStream in, int headerSize, int checksumSize) {
        this.in = in;
        this.leftOfPart = headerSize;
        this.checksumSize = checksumSize;
    }

    /** The content of the frame at which the input stands. */
    static InputStream open(BufferedInputStream in) throws IOException {
        Bytes header = Frames.peek(in, LONGEST_HEADER);
        byte[] fields = Arrays.copyOf(header.toSharedArray(), LONGEST_HEADER);
        int flags = fields[FLAGS_AT] & 0xFF;
        boolean single = (flags & SINGLE_SEGMENT) != 0;
        int sizeAt = FLAGS_AT + (single ? 1 : 2) + ((1 << (flags & 3)) >> 1);
        int sizeWidth = flags >> 6 == 0 && !single ? 0 : 1 << (flags >> 6);
        long window =
                single ? LittleEndian.getUnsigned(fields, sizeAt, sizeWidth) : windowOf(fields[FLAGS_AT + 1] & 0xFF);
        require(
                window >= 0 && window <= 1L << LongWindowZstd.WINDOW_LOG,
                "its zstd window is over 2 GB, which is the limit");
        ZstdFrame frame = new ZstdFrame(in, sizeAt + sizeWidth, (flags & HAS_CHECKSUM) == 0 ? 0 : Integer.BYTES);
        return window <= LONGEST_WINDOW_IN_JAVA ? new ZstdInputStream(frame) : withNativeDecoder(frame);
    }

    private static long windowOf(int descriptor) {
        long base = 1L << (10 + (descriptor >> 3));
        return base + base / 8 * (descriptor & 7);
    }

    private static InputStream withNativeDecoder(ZstdFrame frame) throws IOException {
        try {
            return new LongWindowZstd(frame);
        } catch (LinkageError unavailable) {
            throw new MalformedDataException(
                    "its zstd window is over 8 MB and the native library for that does not load here, so it takes zstd -d --long=31");
        }
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (leftOfPart == 0) {
            if (inLastBlock) {
                return -1;
            }
            measureBlock();
        }
        int count = in.read(target, offset, Math.min(length, leftOfPart));
        if (count < 0) {
            throw new EOFException();
        }
        leftOfPart -= count;
        return count;
    }

    private void measureBlock() throws IOException {
        in.mark(BLOCK_HEADER);
        int header = (int) Frames.readNumber(in, BLOCK_HEADER);
        in.reset();
        inLastBlock = (header & 1) != 0;
        int stored = ((header >> 1) & 3) == REPEATED_BYTE ? 1 : header >> 3;
        leftOfPart = BLOCK_HEADER + stored + (inLastBlock ? checksumSize : 0);
    }
}
