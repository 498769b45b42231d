package dev.thaw.rdb.dialect;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.packed.Listpack;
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

    static final int PLAIN_NODE = 1;
    static final int PACKED_NODE = 2;

    private CommonTypes() {}

    static Dialect.@Nullable ValueDecoder decoderOf(int type) {
        return switch (type) {
            case RdbType.STRING -> (in, sink) -> sink.whole(new StringValue(in.readString()));
            case RdbType.LIST -> each(Type.LIST, (in, sink) -> sink.listElement(in.readString()));
            case RdbType.SET -> each(Type.SET, (in, sink) -> sink.setMember(in.readString(), Deadline.NONE));
            case RdbType.ZSET -> each(Type.ZSET, (in, sink) -> sink.scoredMember(in.readString(), in.readTextDouble()));
            case RdbType.HASH ->
                each(Type.HASH, (in, sink) -> sink.hashField(in.readString(), in.readString(), Deadline.NONE));
            case RdbType.ZSET_2 -> each(Type.ZSET, (in, sink) -> sink.scoredMember(in.readString(), in.readDouble()));
            case RdbType.MODULE_PRE_GA ->
                (in, sink) -> {
                    throw ModuleData.untaggedValue(in);
                };
            case RdbType.MODULE_2 -> ModuleData::readValue;
            case RdbType.HASH_ZIPMAP -> (in, sink) -> sink.whole(HashValue.adopt(in.readZipmap()));
            case RdbType.LIST_ZIPLIST -> CommonTypes::ziplistList;
            case RdbType.SET_INTSET -> (in, sink) -> sink.whole(SetValue.adopt(in.readIntSet()));
            case RdbType.ZSET_ZIPLIST -> (in, sink) -> sink.whole(SortedSetValue.adopt(in.readZiplist()));
            case RdbType.HASH_ZIPLIST -> (in, sink) -> sink.whole(HashValue.adopt(in.readZiplist()));
            case RdbType.LIST_QUICKLIST -> each(Type.LIST, (in, sink) -> sink.listElements(in.readZiplist()));
            case RdbType.STREAM_LISTPACKS -> StreamDecoder.ORIGINAL;
            case RdbType.HASH_LISTPACK -> (in, sink) -> sink.whole(HashValue.adopt(readListpack(in, sink)));
            case RdbType.ZSET_LISTPACK -> (in, sink) -> sink.whole(SortedSetValue.adopt(readListpack(in, sink)));
            case RdbType.LIST_QUICKLIST_2 -> each(Type.LIST, CommonTypes::listNode);
            case RdbType.STREAM_LISTPACKS_2 -> StreamDecoder.WITH_HISTORY;
            case RdbType.SET_LISTPACK -> (in, sink) -> sink.whole(SetValue.adopt(readListpack(in, sink)));
            case RdbType.STREAM_LISTPACKS_3 -> StreamDecoder.WITH_ACTIVE_TIME;
            default -> null;
        };
    }

    /** A decoder for a count followed by that many pieces of a collection. */
    static Dialect.ValueDecoder each(Type<?> type, Dialect.ValueDecoder piece) {
        return (in, sink) -> {
            long count = in.readCount();
            sink.begin(type, count);
            for (long i = 0; i < count; i++) {
                piece.decode(in, sink);
            }
        };
    }

    /** A decoder that keeps a value as raw bytes, using the walk only to find where it ends. */
    static Dialect.ValueDecoder opaque(String typeName, int type, Walk walk) {
        return (in, sink) -> sink.whole(new OpaqueValue(typeName, in.version(), type, in.capture(() -> walk.over(in))));
    }

    static Listpack readListpack(RdbInput in, ValueSink sink) throws IOException {
        return in.readListpack(sink::boundaryEntry);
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
            sink.listElements(readListpack(in, sink));
        } else {
            throw new MalformedDataException("a list node is of an unknown kind");
        }
    }
}
