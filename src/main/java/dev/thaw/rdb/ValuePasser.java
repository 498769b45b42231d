package dev.thaw.rdb;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.dialect.ValueAmendments;
import dev.thaw.rdb.dialect.ValueSkipper;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.Value;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Passes over keys' values as a stream is read, and tells a {@link ReferenceSink} where they lie. */
final class ValuePasser implements ValueAmendments {
    private final RecordFormat format;
    private final ReferenceSink sink;
    private final Metadata metadata;
    private final ValueChecksum checksum = new ValueChecksum();

    // The key that has been passed over, but not yet told of.
    private @Nullable RecordHead head;
    private boolean hasContent;
    private int checksumOfValue;
    private ReferenceSink.Extras extras = ReferenceSink.Extras.NONE;

    ValuePasser(RecordFormat format, ReferenceSink sink, Metadata metadata) {
        this.format = format;
        this.sink = sink;
        this.metadata = metadata;
    }

    boolean skips(int type) {
        return format.skipperOf(type) != null;
    }

    /** A value whose type has no skipper is decoded, and then forgotten. */
    void pass(RdbInput in, int type, Bytes key, KeyPrefix prefix) throws IOException {
        long offset = in.source().offset();
        ValueSkipper skipper = format.skipperOf(type);
        extras = ReferenceSink.Extras.NONE;
        checksum.start(in.source());
        String typeName;
        if (skipper == null) {
            typeName = decode(in, type);
        } else {
            typeName = format.typeNameOf(type, in);
            hasContent = skipper.pass().over(in);
        }
        if (type == RdbType.MODULE_2) {
            metadata.countOpaque(typeName);
        }
        checksumOfValue = checksum.soFar(in.source());
        head = prefix.headOf(key, type, typeName, offset);
    }

    /** Tells of the key, once the aux fields after it have been read. Returns false if it is empty, and so left out. */
    boolean tell(RdbInput in, int db, long offset) {
        int sum = extras == ReferenceSink.Extras.NONE ? checksumOfValue : checksum.soFar(in.source());
        in.source().setTap(null);
        if (hasContent) {
            sink.take(db, requireNonNull(head), offset, sum, extras);
        } else {
            metadata.countEmptyKey();
        }
        return hasContent;
    }

    @Override
    public void memberDeadline(Bytes member, long deadline) {
        String typeName = requireNonNull(head).typeName();
        if (typeName.equals("hash") || typeName.equals("set")) {
            extras = ReferenceSink.Extras.MEMBER_DEADLINES;
        } else {
            metadata.countDropped("expiry times of " + typeName + " members, which now stay");
        }
    }

    @Override
    public void consumerActivity(Bytes group, Bytes consumer, long activeAt) {
        extras = ReferenceSink.Extras.FIELDS;
    }

    @Override
    public void releasedEntry(Bytes group, ConsumerGroup.Pending entry) {
        extras = ReferenceSink.Extras.FIELDS;
    }

    private String decode(RdbInput in, int type) throws IOException {
        ValueBuilder builder =
                new ValueBuilder(metadata, LongLists.KEEP_IN_MEMORY, in.source().budget());
        requireNonNull(format.dialect().decoderOf(type)).decode(in, builder);
        Value value = builder.result();
        hasContent = !value.isEmptyCollection();
        extras = ReferenceSink.Extras.of(value);
        if (value instanceof OpaqueValue) {
            metadata.countOpaque(value.typeName());
        }
        format.learn(type, value.typeName());
        return value.typeName();
    }
}
