package dev.thaw.rdb.dialect;

import static dev.thaw.rdb.dialect.CommonTypes.each;

import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.value.Deadline;
import dev.thaw.value.Type;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What Valkey has added to the common format, from its version 80 on. */
final class ValkeyDialect implements Dialect {
    private static final int SLOT_IMPORT = 243;

    @Override
    public @Nullable ValueDecoder decoderOf(int type) {
        return switch (type) {
            case RdbType.VALKEY_HASH_WITH_EXPIRY ->
                each(Type.HASH, (in, sink) -> sink.hashField(in.readString(), in.readString(), readDeadline(in)));
            case RdbType.VALKEY_PATH_HASH -> CommonTypes.opaque("pathhash", type, ValkeyDialect::walkPathHash);
            case RdbType.VALKEY_SET_WITH_EXPIRY ->
                each(Type.SET, (in, sink) -> sink.setMember(in.readString(), readDeadline(in)));
            default -> CommonTypes.decoderOf(type);
        };
    }

    @Override
    public boolean readOpcode(int opcode, RdbInput in, RecordSink sink) throws IOException {
        if (opcode != SLOT_IMPORT) {
            return false;
        }
        // job name | (first slot | last slot)...
        in.skipStrings(1);
        in.repeat(() -> in.skipLengths(2));
        sink.warn("The server was importing cluster slots, so the keys of those slots may be incomplete.");
        return true;
    }

    // Valkey takes any time that fits in 63 bits. Those past Redis's limit lie over eight thousand years ahead.
    private static long readDeadline(RdbInput in) throws IOException {
        long stored = in.readLong();
        return stored == -1
                ? Deadline.NONE
                : CommonTypes.checkedMemberDeadline(Math.min(stored, Deadline.MAX_FOR_MEMBER));
    }

    // (path | (field | value)...)...
    private static void walkPathHash(RdbInput in) throws IOException {
        in.repeat(() -> {
            in.skipStrings(1);
            in.repeat(() -> in.skipStrings(2));
        });
    }
}
