package dev.thaw.rdb;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.LittleEndian;
import dev.thaw.packed.IntSet;
import dev.thaw.packed.Listpack;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.dialect.Dialect;
import dev.thaw.rdb.dialect.Opcodes;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.encoding.ByteSource;
import dev.thaw.rdb.encoding.Lzf;
import dev.thaw.value.Deadline;
import dev.thaw.value.HashValue;
import dev.thaw.value.ListValue;
import dev.thaw.value.PackedValue;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.Value;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A short cut through the commonest records: strings, and collections in one listpack or intset, that are small and lie
 * whole in the buffer. It makes the same checks as the usual reader, and no object that outlives the record. Whatever
 * else comes, damage included, it leaves to that reader.
 */
public final class SmallRecords {
    public interface Sink {
        /**
         * Takes a key, whose bytes are good only until this returns. Returns whether it wants more.
         *
         * @param expiry as the file has it, or {@link Deadline#NONE}
         * @param storedBytes what the record takes in the file, from its offset on
         */
        boolean take(Bytes key, PackedValue value, long expiry, long offset, int storedBytes);
    }

    // Too short for a listpack entry of a size at which servers differ, which the metadata must hear of.
    private static final int MAX_SIZE = 16_000;
    private static final int EXPIRY_SIZE = 1 + Long.BYTES;
    private static final int LONGEST_STRING_HEAD = 5;
    private static final int NOT_SMALL = Integer.MAX_VALUE - 2;
    private static final int INTEGER = 0xC0;
    private static final int LZF = 0xC3;
    // A count of one node, and the mark of a node that is a listpack.
    private static final int ONE_PACKED_NODE = 0x0102;

    private final Dialect dialect;
    private final Metadata metadata;
    private final byte[] block = new byte[MAX_SIZE + Lzf.SLACK];
    private final byte[] plain = new byte[MAX_SIZE + Lzf.SLACK];

    SmallRecords(Dialect dialect, Metadata metadata) {
        this.dialect = dialect;
        this.metadata = metadata;
    }

    void pass(ByteSource source, Sink sink) throws IOException {
        Bytes buffered = source.buffered();
        int at = 0;
        for (boolean wanted = true; wanted && at + EXPIRY_SIZE < buffered.length(); ) {
            boolean expires = buffered.at(at) == Opcodes.EXPIRE_MILLIS;
            int typeAt = expires ? at + EXPIRY_SIZE : at;
            int type = buffered.at(typeAt);
            int keyEnd = isSmallType(type) ? endOfPlainString(buffered, typeAt + 1) : NOT_SMALL;
            int valueAt = type == RdbType.LIST_QUICKLIST_2 ? startOfOnlyNode(buffered, keyEnd) : keyEnd;
            int end = endOfString(buffered, valueAt);
            // An aux field may belong to the key before it.
            PackedValue value = end >= buffered.length() || buffered.at(end) == Opcodes.AUX_FIELD
                    ? null
                    : valueOf(type, buffered, valueAt, end);
            if (value == null) {
                break;
            }
            metadata.noteRecord(type);
            if (expires) {
                metadata.noteRecord(Opcodes.EXPIRE_MILLIS);
            }
            wanted = sink.take(
                    plainString(buffered, typeAt + 1, keyEnd),
                    value,
                    expires ? buffered.longAt(at + 1) : Deadline.NONE,
                    source.offset() + typeAt,
                    end - typeAt);
            at = end;
        }
        source.skip(at);
    }

    private boolean isSmallType(int type) {
        return switch (type) {
            case RdbType.STRING -> true;
            // A dialect that gives one of these ids its own layout has no skipper for it.
            case RdbType.SET_INTSET,
                    RdbType.HASH_LISTPACK,
                    RdbType.ZSET_LISTPACK,
                    RdbType.LIST_QUICKLIST_2,
                    RdbType.SET_LISTPACK -> dialect.skipperOf(type) != null;
            default -> false;
        };
    }

    private @Nullable PackedValue valueOf(int type, Bytes buffered, int at, int end) {
        boolean isString = type == RdbType.STRING;
        if (isString && buffered.at(at) < INTEGER) {
            return new PackedValue(PackedValue.Kind.STRING, plainString(buffered, at, end));
        }
        try {
            int size = expand(buffered, at, end);
            return isString
                    ? new PackedValue(PackedValue.Kind.STRING, Bytes.wrap(plain, 0, size))
                    : collection(type, size);
        } catch (MalformedDataException damage) {
            return null; // The usual reader meets it again, and says where.
        }
    }

    private @Nullable PackedValue collection(int type, int size) {
        Value value = switch (type) {
            case RdbType.SET_INTSET -> SetValue.adopt(IntSet.adopt(Arrays.copyOf(plain, size)));
            case RdbType.HASH_LISTPACK -> HashValue.adopt(Listpack.adopt(plain, size));
            case RdbType.ZSET_LISTPACK -> SortedSetValue.adopt(Listpack.adopt(plain, size));
            case RdbType.SET_LISTPACK -> SetValue.adopt(Listpack.adopt(plain, size));
            default -> ListValue.of(Listpack.adopt(plain, size));
        };
        return value.isEmptyCollection() ? null : value.packed();
    }

    /** Puts a string's content at the start of {@link #plain}, and returns its size. */
    private int expand(Bytes buffered, int at, int end) {
        if (buffered.at(at) != LZF) {
            Bytes content = buffered.at(at) < INTEGER
                    ? plainString(buffered, at, end)
                    : integerString(buffered.slice(at + 1, end));
            content.copyTo(plain, 0);
            return content.length();
        }
        int sizeAt = endOfLength(buffered, at + 1);
        int start = endOfLength(buffered, sizeAt);
        int size = length(buffered, sizeAt);
        buffered.slice(start, end).copyTo(block, 0);
        Lzf.expand(block, end - start, plain, size);
        return size;
    }

    private Bytes integerString(Bytes stored) {
        stored.copyTo(block, 0);
        return Bytes.of(LittleEndian.getSigned(block, 0, stored.length()));
    }

    private static int startOfOnlyNode(Bytes buffered, int at) {
        return at < buffered.length() - 1 && ((buffered.at(at) << 8) | buffered.at(at + 1)) == ONE_PACKED_NODE
                ? at + 2
                : NOT_SMALL;
    }

    private static int endOfString(Bytes buffered, int at) {
        if (at >= buffered.length() - LONGEST_STRING_HEAD || buffered.at(at) < INTEGER || buffered.at(at) > LZF) {
            return endOfPlainString(buffered, at);
        }
        if (buffered.at(at) != LZF) {
            return at + 1 + (1 << (buffered.at(at) - INTEGER));
        }
        int sizeAt = endOfLength(buffered, at + 1);
        int stored = length(buffered, at + 1);
        return stored > MAX_SIZE || length(buffered, sizeAt) > MAX_SIZE
                ? NOT_SMALL
                : endOfLength(buffered, sizeAt) + stored;
    }

    private static int endOfPlainString(Bytes buffered, int at) {
        int length = at < buffered.length() - 1 ? length(buffered, at) : NOT_SMALL;
        return length > MAX_SIZE ? NOT_SMALL : endOfLength(buffered, at) + length;
    }

    private static Bytes plainString(Bytes buffered, int at, int end) {
        return buffered.slice(endOfLength(buffered, at), end);
    }

    /** A length of one or two bytes, as {@link RdbInput} lays them out. */
    private static int length(Bytes buffered, int at) {
        int first = buffered.at(at);
        return first < 0x40 ? first : first < 0x80 ? ((first & 0x3F) << 8) | buffered.at(at + 1) : NOT_SMALL;
    }

    private static int endOfLength(Bytes buffered, int at) {
        return at + (buffered.at(at) < 0x40 ? 1 : 2);
    }
}
