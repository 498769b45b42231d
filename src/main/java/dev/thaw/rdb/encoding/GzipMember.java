package dev.thaw.rdb.encoding;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;

/**
 * The content of one gzip member. The JDK's reader takes a broken member after the first for the end of the input, and
 * that of Commons Compress is slower.
 */
final class GzipMember extends BulkInputStream {
    private static final int BUFFER_SIZE = 1 << 16;
    private static final int MAGIC_AND_METHOD = 0x088B1F;
    private static final int TIME_AND_ORIGIN_SIZE = 6;
    private static final int HAS_HEADER_CRC = 0x02;
    private static final int HAS_EXTRA = 0x04;
    private static final int HAS_NAME = 0x08;
    private static final int HAS_COMMENT = 0x10;

    private final BufferedInputStream in;
    private final Inflater inflater = new Inflater(true);
    private final CRC32 checksum = new CRC32();
    private final InputStream content;
    private long readBeforeMark;

    GzipMember(BufferedInputStream in) throws IOException {
        this.in = in;
        this.content = new InflaterInputStream(in, inflater, BUFFER_SIZE) {
            @Override
            protected void fill() throws IOException {
                readBeforeMark = inflater.getBytesRead();
                in.mark(BUFFER_SIZE);
                super.fill();
            }
        };
        skipHeader();
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        int count = content.read(target, offset, length);
        if (count < 0) {
            checkTrailer();
        } else {
            checksum.update(target, offset, count);
        }
        return count;
    }

    private void skipHeader() throws IOException {
        if (Frames.readNumber(in, 3) != MAGIC_AND_METHOD) {
            throw new ZipException("the method is not deflate");
        }
        long flags = Frames.readNumber(in, 1);
        in.skipNBytes(TIME_AND_ORIGIN_SIZE);
        if ((flags & HAS_EXTRA) != 0) {
            in.skipNBytes(Frames.readNumber(in, Short.BYTES));
        }
        for (int texts = Long.bitCount(flags & (HAS_NAME | HAS_COMMENT)); texts > 0; ) {
            texts -= Frames.readNumber(in, 1) == 0 ? 1 : 0;
        }
        if ((flags & HAS_HEADER_CRC) != 0) {
            in.skipNBytes(Short.BYTES);
        }
    }

    private void checkTrailer() throws IOException {
        in.reset();
        in.skipNBytes(inflater.getBytesRead() - readBeforeMark);
        int size = (int) inflater.getBytesWritten();
        inflater.end();
        if (Frames.readNumber(in, Integer.BYTES) != checksum.getValue()
                || (int) Frames.readNumber(in, Integer.BYTES) != size) {
            throw new ZipException("the trailer does not match the content");
        }
    }
}
