package dev.thaw.rdb;

import dev.thaw.rdb.encoding.ByteSource;
import java.util.zip.CRC32C;

/**
 * Sums the bytes of one value as they are read. It is taken when a file is scanned and again when the value is wanted, so
 * that a file which has changed in between gives no wrong value. The processor computes CRC-32C itself.
 */
final class ValueChecksum implements ByteSource.Tap {
    private final CRC32C crc = new CRC32C();

    void start(ByteSource source) {
        source.setTap(null);
        crc.reset();
        source.setTap(this);
    }

    /** The sum of all that has been read since the start. */
    int soFar(ByteSource source) {
        source.setTap(this);
        return (int) crc.getValue();
    }

    @Override
    public void pass(byte[] bytes, int from, int length) {
        crc.update(bytes, from, length);
    }
}
