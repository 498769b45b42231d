package dev.thaw.rdb;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.dialect.Dialect;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.dialect.RecordSink;
import dev.thaw.rdb.dialect.ValueSink;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.value.StringValue;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The records into which keys are rewritten that had no offset of their own, such as those in Dragonfly's blobs. They last
 * only as long as the process. A string has its usual record, and any other value this one:
 *
 * <pre>expiry, idle time and frequency as usual | PAYLOAD | key | length of the type's name (u8) | name | DUMP payload</pre>
 */
public final class RewrittenRecords implements Dialect {
    public static final int PAYLOAD = 100;

    private static final int LONGEST_NAME = 32;

    RewrittenRecords() {}

    static String peekTypeName(RdbInput in) throws IOException {
        return readTypeName(RdbInput.of(in.source().peek(1 + LONGEST_NAME), in.version()));
    }

    @Override
    public @Nullable ValueDecoder decoderOf(int type) {
        return switch (type) {
            case RdbType.STRING -> (in, sink) -> sink.whole(new StringValue(in.readString()));
            case PAYLOAD -> RewrittenRecords::readPayload;
            default -> null;
        };
    }

    @Override
    public boolean readOpcode(int opcode, RdbInput in, RecordSink sink) {
        return false;
    }

    private static void readPayload(RdbInput in, ValueSink sink) throws IOException {
        readTypeName(in);
        sink.whole(DumpPayload.check(in.readString())
                .orElseThrow(() -> new MalformedDataException("a payload is corrupt"))
                .value(in.source().budget()));
    }

    private static String readTypeName(RdbInput in) throws IOException {
        return Bytes.wrap(in.source().readBytes(in.readByte())).latin1();
    }
}
