package dev.thaw.rdb.dialect;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.value.Deadline;
import dev.thaw.value.HashValue;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Type;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The value types that mean the same in every dialect. */
final class CommonTypes {
    /** Finds the end of a value without interpreting it. */
    interface Walk {
        void over(RdbInput in) throws IOException;
    }

    private static final int PLAIN_NODE = 1;
    private static final int PACKED_NODE = 2;

    private CommonTypes() {}

    static Dialect.@Nullable ValueDecoder decoderOf(int type) {
        return switch (type) {
            case 0 -> (in, sink) -> sink.whole(new StringValue(in.readString()));
            case 1 -> each(Type.LIST, (in, sink) -> sink.listElement(in.readString()));
            case 2 -> each(Type.SET, (in, sink) -> sink.setMember(in.readString(), Deadline.NONE));
            case 3 -> each(Type.ZSET, (in, sink) -> sink.scoredMember(in.readString(), in.readTextDouble()));
            case 4 -> each(Type.HASH, (in, sink) -> sink.hashField(in.readString(), in.readString(), Deadline.NONE));
            case 5 -> each(Type.ZSET, (in, sink) -> sink.scoredMember(in.readString(), in.readDouble()));
            case 6 ->
                (in, sink) -> {
                    throw ModuleData.untaggedValue(in);
                };
            case 7 -> ModuleData::readValue;
            case 9 -> (in, sink) -> sink.whole(HashValue.adopt(in.readZipmap()));
            case 10 -> CommonTypes::ziplistList;
            case 11 -> (in, sink) -> sink.whole(SetValue.adopt(in.readIntSet()));
            case 12 -> (in, sink) -> sink.whole(SortedSetValue.adopt(in.readZiplist()));
            case 13 -> (in, sink) -> sink.whole(HashValue.adopt(in.readZiplist()));
            case 14 -> each(Type.LIST, (in, sink) -> sink.listElements(in.readZiplist()));
            case 15 -> StreamDecoder.ORIGINAL;
            case 16 -> (in, sink) -> sink.whole(HashValue.adopt(in.readListpack()));
            case 17 -> (in, sink) -> sink.whole(SortedSetValue.adopt(in.readListpack()));
            case 18 -> each(Type.LIST, CommonTypes::listNode);
            case 19 -> StreamDecoder.WITH_HISTORY;
            case 20 -> (in, sink) -> sink.whole(SetValue.adopt(in.readListpack()));
            case 21 -> StreamDecoder.WITH_ACTIVE_TIME;
            default -> null;
        };
    }

    /** A count, then that many pieces of a collection. */
    static Dialect.ValueDecoder each(Type<?> type, Dialect.ValueDecoder piece) {
        return (in, sink) -> {
            long count = in.readCount();
            sink.begin(type, count);
            for (long i = 0; i < count; i++) {
                piece.decode(in, sink);
            }
        };
    }

    /** A value that is kept as the bytes that a walk over its layout passes. */
    static Dialect.ValueDecoder opaque(String typeName, int type, Walk walk) {
        return (in, sink) -> sink.whole(new OpaqueValue(typeName, in.version(), type, in.capture(() -> walk.over(in))));
    }

    static long checkedMemberDeadline(long deadline) {
        require(deadline >= 0 && deadline <= Deadline.MAX_FOR_MEMBER, "a member's expiry is out of range");
        return deadline;
    }

    private static void ziplistList(RdbInput in, ValueSink sink) throws IOException {
        sink.begin(Type.LIST);
        sink.listElements(in.readZiplist());
    }

    private static void listNode(RdbInput in, ValueSink sink) throws IOException {
        long kind = in.readLength();
        if (kind == PLAIN_NODE) {
            sink.listElement(in.readString());
        } else if (kind == PACKED_NODE) {
            sink.listElements(in.readListpack());
        } else {
            throw new MalformedDataException("a list node is of an unknown kind");
        }
    }
}
