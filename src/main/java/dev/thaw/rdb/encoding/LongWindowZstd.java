package dev.thaw.rdb.encoding;

import com.github.luben.zstd.ZstdInputStream;
import java.io.IOException;
import java.io.InputStream;

/**
 * Decodes one frame with the native zstd library, which only this class loads. The window lies outside the heap. It is
 * freed at the frame's end, or by the library's finalizer if the frame is abandoned.
 */
final class LongWindowZstd extends BulkInputStream {
    static final int WINDOW_LOG = 31;

    private final ZstdInputStream decoder;

    LongWindowZstd(InputStream frame) throws IOException {
        this.decoder = new ZstdInputStream(frame).setLongMax(WINDOW_LOG);
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        int count = -1;
        try {
            count = decoder.read(target, offset, length);
            return count;
        } finally {
            if (count < 0) {
                decoder.close();
            }
        }
    }
}
