package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.NoRoomException;
import java.util.function.Consumer;

/**
 * An {@link OpaqueValue} whose payload is made as it is written, so that saving a large value needs no copy of it. It is
 * good until the value next changes.
 */
public record StoredForm(String typeName, int rdbVersion, int rdbType, Payload payload) {
    private static final int MAX_COLLECTED = Integer.MAX_VALUE - 16;

    /** Gives the same bytes each time, in chunks. */
    public interface Payload {
        void writeTo(Consumer<Bytes> receiver);

        default long length() {
            long[] length = {0};
            writeTo(chunk -> length[0] += chunk.length());
            return length[0];
        }
    }

    public static StoredForm of(OpaqueValue value) {
        return new StoredForm(
                value.typeName(), value.rdbVersion(), value.rdbType(), receiver -> receiver.accept(value.payload()));
    }

    /** Makes the payload twice, since joining its chunks would take twice the memory. */
    public OpaqueValue collect() {
        long length = payload.length();
        if (length > MAX_COLLECTED) {
            throw NoRoomException.forWork();
        }
        byte[] all = new byte[(int) length];
        int[] filled = {0};
        payload.writeTo(chunk -> {
            chunk.copyTo(all, filled[0]);
            filled[0] += chunk.length();
        });
        return new OpaqueValue(typeName, rdbVersion, rdbType, Bytes.wrap(all));
    }
}
