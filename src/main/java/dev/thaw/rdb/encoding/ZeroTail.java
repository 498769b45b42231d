package dev.thaw.rdb.encoding;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * Ends a stream before the zeros with which it ends. A crash or an unfinished copy leaves such a tail, and it would parse
 * as keys and values. Zeros are only counted until another byte follows them, so a run of any length takes no memory.
 */
public final class ZeroTail extends BulkInputStream {
    private static final int STASH_SIZE = 1 << 14;

    private final InputStream in;
    private long delivered;
    private long withheld;
    private long start = Long.MAX_VALUE;
    private boolean admitted;

    // Once a run proves not to be the tail, these zeros are due, and then the bytes that proved it.
    private long zerosDue;
    private byte[] stash = new byte[0];
    private int stashPosition;
    private int stashLimit;

    public ZeroTail(InputStream in) {
        this.in = in;
    }

    /** The offset of the final zeros, or {@link Long#MAX_VALUE} while the end of the stream has not been seen. */
    public long start() {
        return start;
    }

    /** How many final zeros there are, once the end has been seen. */
    public long length() {
        return start == Long.MAX_VALUE ? 0 : delivered + zerosDue + withheld - start;
    }

    /** Whether the final zeros may be read, as they may where a checksum or padding is due. */
    public void admit(boolean admitted) {
        this.admitted = admitted;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        int count = 0;
        while (count == 0 && length > 0) {
            count = step(target, offset, length);
        }
        delivered += Math.max(0, count);
        return count;
    }

    private int step(byte[] target, int offset, int length) throws IOException {
        if (zerosDue > 0) {
            int count = (int) Math.min(length, zerosDue);
            Arrays.fill(target, offset, offset + count, (byte) 0);
            zerosDue -= count;
            return count;
        }
        if (stashPosition < stashLimit) {
            int count = Math.min(length, stashLimit - stashPosition);
            System.arraycopy(stash, stashPosition, target, offset, count);
            stashPosition += count;
            return count;
        }
        if (withheld > 0) {
            return lookPastZeros();
        }
        int count = in.read(target, offset, length);
        withheld = finalZeros(target, offset, count);
        return count - (int) withheld;
    }

    private int lookPastZeros() throws IOException {
        if (stash.length == 0) {
            stash = new byte[STASH_SIZE];
        }
        int count = in.read(stash);
        if (count < 0) {
            start = delivered;
            if (!admitted) {
                return -1;
            }
            zerosDue = withheld;
            withheld = 0;
            return 0;
        }
        int zeros = finalZeros(stash, 0, count);
        if (zeros < count) {
            zerosDue = withheld;
            withheld = 0;
            stashPosition = 0;
            stashLimit = count - zeros;
        }
        withheld += zeros;
        return 0;
    }

    private static int finalZeros(byte[] bytes, int offset, int count) {
        int zeros = 0;
        while (zeros < count && bytes[offset + count - 1 - zeros] == 0) {
            zeros++;
        }
        return zeros;
    }
}
