package dev.thaw.rdb.dialect;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.rdb.encoding.ByteSource;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.StreamId;
import java.io.IOException;
import java.util.Optional;

/**
 * The aux fields in which Thaw keeps data whose RDB types other servers would refuse to load. docs/persistence.md has
 * the layouts.
 */
public final class ThawFields {
    public static final String VERSION = "thaw-ver";
    public static final String FOREIGN_KEY = "thaw-foreign-key";
    public static final String MEMBER_EXPIRY = "thaw-member-expiry";
    public static final String CONSUMER_ACTIVITY = "thaw-consumer-active";
    public static final String RELEASED_ENTRY = "thaw-released-entry";

    /** What other servers miss of a set with {@link #MEMBER_EXPIRY}, in the words of a notice. */
    public static final String HIDDEN_MEMBER_EXPIRY = "the expiry of set members";

    /** What other servers miss of a stream with {@link #RELEASED_ENTRY}, in the words of a notice. */
    public static final String HIDDEN_RELEASED_ENTRIES = "pending stream entries that no consumer holds";

    private static final Bytes FOREIGN_KEY_START = Bytes.wrap(
                    new byte[] {(byte) Opcodes.AUX_FIELD, (byte) FOREIGN_KEY.length()})
            .concat(Bytes.of(FOREIGN_KEY));

    private ThawFields() {}

    /** What other servers miss by ignoring an aux field, if that is data. */
    public static Optional<String> dataHiddenIn(Bytes name) {
        return Optional.ofNullable(
                switch (name.latin1()) {
                    case FOREIGN_KEY -> "keys of other servers' types";
                    case MEMBER_EXPIRY -> HIDDEN_MEMBER_EXPIRY;
                    case RELEASED_ENTRY -> HIDDEN_RELEASED_ENTRIES;
                    default -> null;
                });
    }

    /** Applies an aux field to the value that it follows, if it is one of Thaw's fields that add to a value. */
    public static void apply(Bytes name, Bytes content, ValueAmendments value, MemoryBudget budget) throws IOException {
        if (name.is(MEMBER_EXPIRY)) {
            RdbInput in = inputOf(content, budget);
            value.memberDeadline(in.readString(), CommonTypes.checkedMemberDeadline(in.readLong()));
        } else if (name.is(CONSUMER_ACTIVITY)) {
            RdbInput in = inputOf(content, budget);
            value.consumerActivity(in.readString(), in.readString(), in.readLong());
        } else if (name.is(RELEASED_ENTRY)) {
            RdbInput in = inputOf(content, budget);
            value.releasedEntry(
                    in.readString(),
                    new ConsumerGroup.Pending(
                            new StreamId(in.readLength(), in.readLength()), null, in.readLong(), in.readLength()));
        }
    }

    /** Whether the next record is an aux field that can belong to the key before it, and is no key itself. */
    public static boolean isTrailingFieldNext(ByteSource source) throws IOException {
        return source.peek() == Opcodes.AUX_FIELD
                && !source.peek(FOREIGN_KEY_START.length()).equals(FOREIGN_KEY_START);
    }

    public static RdbInput inputOf(Bytes content, MemoryBudget budget) {
        return RdbInput.of(content, Header.BASELINE.version(), budget);
    }
}
