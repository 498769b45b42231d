package dev.thaw.rdb.dialect;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamNode;
import dev.thaw.value.StreamProducers;
import dev.thaw.value.StreamValue;
import dev.thaw.value.Type;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decodes the RDB layouts of a stream, listed oldest first. Each has all that the ones before it have. */
enum StreamDecoder implements Dialect.ValueDecoder {
    ORIGINAL,
    WITH_HISTORY,
    WITH_ACTIVE_TIME,
    WITH_PRODUCERS,
    WITH_RELEASED_ENTRIES;

    private static final int RAW_ID_SIZE = 16;

    @Override
    public void decode(RdbInput in, ValueSink sink) throws IOException {
        sink.begin(Type.STREAM);
        for (long nodes = in.readCount(); nodes > 0; nodes--) {
            sink.streamNode(StreamNode.adopt(rawId(in.readArray()), CommonTypes.readListpack(in, sink)));
        }
        sink.streamHistory(readHistory(in));
        for (long groups = in.readCount(); groups > 0; groups--) {
            sink.streamGroup(in.readString(), readGroup(in), has(WITH_HISTORY));
        }
        if (has(WITH_PRODUCERS)) {
            readProducers(in, sink);
        }
    }

    ValueSkipper skipper() {
        return new ValueSkipper("stream", in -> {
            skip(in);
            return true;
        });
    }

    private void skip(RdbInput in) throws IOException {
        in.repeat(() -> {
            in.passString();
            in.passString();
        });
        readHistory(in);
        in.repeat(() -> skipGroup(in));
        if (has(WITH_PRODUCERS)) {
            in.skipLengths(2);
            in.repeat(() -> {
                in.passString();
                in.repeat(() -> {
                    in.passString();
                    readId(in);
                });
            });
            in.skipLengths(2);
        }
    }

    private void skipGroup(RdbInput in) throws IOException {
        in.passString();
        in.skipLengths(has(WITH_HISTORY) ? 3 : 2);
        in.repeat(() -> {
            in.skip(1, RAW_ID_SIZE + Long.BYTES);
            in.skipLengths(1);
        });
        in.repeat(() -> {
            in.passString();
            in.skip(has(WITH_ACTIVE_TIME) ? 2 : 1, Long.BYTES);
            in.skip(in.readCount(), RAW_ID_SIZE);
        });
        if (has(WITH_RELEASED_ENTRIES)) {
            in.skip(in.readCount(), RAW_ID_SIZE);
        }
    }

    // window | size limit | (producer | (message id | entry id)...)... | ids added | duplicates seen
    private static void readProducers(RdbInput in, ValueSink sink) throws IOException {
        sink.producerLimits(new StreamProducers.Limits(in.readLength(), in.readLength()));
        in.repeat(() -> {
            Bytes producer = in.readString();
            in.repeat(() -> sink.producerMessage(producer, in.readString(), readId(in)));
        });
        sink.producerCounters(new StreamProducers.Counters(in.readLength(), in.readLength()));
    }

    private boolean has(StreamDecoder layout) {
        return compareTo(layout) >= 0;
    }

    private StreamValue.History readHistory(RdbInput in) throws IOException {
        long length = in.readLength(); // Real files overstate it, so the stream counts its entries itself.
        StreamId lastId = readId(in);
        if (!has(WITH_HISTORY)) {
            return new StreamValue.History(lastId, StreamId.MIN, length);
        }
        readId(in); // The first id, which the entries give too.
        return new StreamValue.History(lastId, readId(in), in.readLength());
    }

    private ConsumerGroup readGroup(RdbInput in) throws IOException {
        ConsumerGroup group =
                new ConsumerGroup(readId(in), has(WITH_HISTORY) ? in.readLength() : ConsumerGroup.UNKNOWN);
        Map<StreamId, ConsumerGroup.Pending> unowned = new HashMap<>();
        for (long left = in.readCount(); left > 0; left--) {
            var entry = new ConsumerGroup.Pending(readRawId(in), null, in.readLong(), in.readLength());
            require(unowned.put(entry.id(), entry) == null, "a stream group lists a pending entry twice");
        }
        for (long left = in.readCount(); left > 0; left--) {
            Bytes name = in.readString();
            require(!group.members().containsKey(name), "a stream group lists a consumer twice");
            long seenAt = in.readLong();
            ConsumerGroup.Member owner = group.addMember(name, seenAt, has(WITH_ACTIVE_TIME) ? in.readLong() : seenAt);
            readClaims(in, unowned, group, owner);
        }
        if (has(WITH_RELEASED_ENTRIES)) {
            readClaims(in, unowned, group, null);
        }
        require(unowned.isEmpty(), "a pending stream entry belongs to no consumer");
        return group;
    }

    private static void readClaims(
            RdbInput in,
            Map<StreamId, ConsumerGroup.Pending> unowned,
            ConsumerGroup group,
            ConsumerGroup.@Nullable Member owner)
            throws IOException {
        for (long left = in.readCount(); left > 0; left--) {
            ConsumerGroup.Pending entry = unowned.remove(readRawId(in));
            if (entry == null) {
                throw new MalformedDataException("a stream consumer holds an entry that is not pending in its group");
            }
            group.assign(new ConsumerGroup.Pending(entry.id(), owner, entry.deliveredAt(), entry.deliveries()));
        }
    }

    private static StreamId readId(RdbInput in) throws IOException {
        return new StreamId(in.readLength(), in.readLength());
    }

    private static StreamId readRawId(RdbInput in) throws IOException {
        return rawId(in.source().readBytes(RAW_ID_SIZE));
    }

    private static StreamId rawId(byte[] bytes) {
        require(bytes.length == RAW_ID_SIZE, "a stream node has a malformed id");
        ByteBuffer bigEndian = ByteBuffer.wrap(bytes);
        return new StreamId(bigEndian.getLong(), bigEndian.getLong());
    }
}
