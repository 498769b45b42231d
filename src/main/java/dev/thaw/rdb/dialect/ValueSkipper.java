package dev.thaw.rdb.dialect;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.rdb.encoding.RdbInput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Finds the end of a value by its lengths alone, with no look inside its strings.
 *
 * @param typeName what TYPE answers; empty for a module's value, which starts with that
 */
public record ValueSkipper(String typeName, Pass pass) {
    public interface Pass {
        /** Returns false if what it has passed over is a collection with nothing in it. */
        boolean over(RdbInput in) throws IOException;
    }

    // The size of each packed container when it has no entry.
    private static final int EMPTY_ZIPMAP = 2;
    private static final int EMPTY_LISTPACK = 7;
    private static final int EMPTY_INTSET = 8;
    private static final int EMPTY_ZIPLIST = 11;

    private static final Pass STRING = in -> in.passString() >= 0;

    static @Nullable ValueSkipper ofCommonType(int type) {
        return switch (type) {
            case RdbType.STRING -> new ValueSkipper("string", STRING);
            case RdbType.LIST -> new ValueSkipper("list", each(STRING));
            case RdbType.SET -> new ValueSkipper("set", each(STRING));
            case RdbType.ZSET -> new ValueSkipper("zset", each(followedBy(RdbInput::readTextDouble)));
            case RdbType.HASH -> new ValueSkipper("hash", each(followedBy(RdbInput::passString)));
            case RdbType.ZSET_2 -> new ValueSkipper("zset", each(followedBy(in -> in.skip(1, Double.BYTES))));
            case RdbType.MODULE_2 -> new ValueSkipper("", ValueSkipper::moduleValue);
            case RdbType.HASH_ZIPMAP -> new ValueSkipper("hash", container(EMPTY_ZIPMAP));
            case RdbType.LIST_ZIPLIST -> new ValueSkipper("list", container(EMPTY_ZIPLIST));
            case RdbType.SET_INTSET -> new ValueSkipper("set", container(EMPTY_INTSET));
            case RdbType.ZSET_ZIPLIST -> new ValueSkipper("zset", container(EMPTY_ZIPLIST));
            case RdbType.HASH_ZIPLIST -> new ValueSkipper("hash", container(EMPTY_ZIPLIST));
            case RdbType.LIST_QUICKLIST -> new ValueSkipper("list", each(container(EMPTY_ZIPLIST)));
            case RdbType.STREAM_LISTPACKS -> StreamDecoder.ORIGINAL.skipper();
            case RdbType.HASH_LISTPACK -> new ValueSkipper("hash", container(EMPTY_LISTPACK));
            case RdbType.ZSET_LISTPACK -> new ValueSkipper("zset", container(EMPTY_LISTPACK));
            case RdbType.LIST_QUICKLIST_2 -> new ValueSkipper("list", each(ValueSkipper::listNode));
            case RdbType.STREAM_LISTPACKS_2 -> StreamDecoder.WITH_HISTORY.skipper();
            case RdbType.SET_LISTPACK -> new ValueSkipper("set", container(EMPTY_LISTPACK));
            case RdbType.STREAM_LISTPACKS_3 -> StreamDecoder.WITH_ACTIVE_TIME.skipper();
            default -> null;
        };
    }

    private static Pass each(Pass piece) {
        return in -> {
            boolean hasContent = false;
            for (long left = in.readCount(); left > 0; left--) {
                hasContent |= piece.over(in);
            }
            return hasContent;
        };
    }

    /** A member, and then its value or score. */
    private static Pass followedBy(CommonTypes.Walk rest) {
        return in -> {
            in.passString();
            rest.over(in);
            return true;
        };
    }

    private static Pass container(int sizeWhenEmpty) {
        return in -> in.passString() != sizeWhenEmpty;
    }

    private static boolean listNode(RdbInput in) throws IOException {
        long kind = in.readLength();
        require(kind == CommonTypes.PLAIN_NODE || kind == CommonTypes.PACKED_NODE, "a list node is of an unknown kind");
        return in.passString() != EMPTY_LISTPACK || kind == CommonTypes.PLAIN_NODE;
    }

    private static boolean moduleValue(RdbInput in) throws IOException {
        in.skipLengths(1);
        ModuleData.skipItems(in);
        return true;
    }
}
