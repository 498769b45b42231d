package dev.thaw.rdb.dialect;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.value.Deadline;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What KeyDB has added to the dialect that it forked. */
final class KeyDbDialect implements Dialect {

    private final Dialect base;
    private @Nullable Bytes expiringMember;

    KeyDbDialect(Dialect base) {
        this.base = base;
    }

    @Override
    public @Nullable ValueDecoder decoderOf(int type) {
        return type == RdbType.KEYDB_CRON
                ? CommonTypes.opaque("cron", type, KeyDbDialect::walkCronJob)
                : base.decoderOf(type);
    }

    @Override
    public @Nullable ValueSkipper skipperOf(int type) {
        return base.skipperOf(type);
    }

    @Override
    public boolean readOpcode(int opcode, RdbInput in, RecordSink sink) throws IOException {
        return base.readOpcode(opcode, in, sink);
    }

    /** KeyDB writes a member's deadline after the value, as a pair of aux fields. */
    @Override
    public void noteField(Bytes name, Bytes content, @Nullable ValueAmendments previous, RecordSink sink) {
        if (name.is("keydb-subexpire-key")) {
            expiringMember = content;
        } else if (name.is("keydb-subexpire-when")) {
            if (previous == null || expiringMember == null) {
                sink.dropped("expiry times that belong to no member");
                return;
            }
            long deadline = Math.min(Integers.parse(content).orElse(-1), Deadline.MAX_FOR_MEMBER);
            previous.memberDeadline(expiringMember, CommonTypes.checkedMemberDeadline(deadline));
            expiringMember = null;
        }
    }

    // script | start | interval | keys | arguments
    private static void walkCronJob(RdbInput in) throws IOException {
        in.skipStrings(1);
        in.skip(2, Long.BYTES);
        in.repeat(() -> in.skipStrings(1));
        in.repeat(() -> in.skipStrings(1));
    }
}
