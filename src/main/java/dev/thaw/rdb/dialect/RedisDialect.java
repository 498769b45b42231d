package dev.thaw.rdb.dialect;

import static dev.thaw.packed.MalformedDataException.require;
import static dev.thaw.rdb.dialect.CommonTypes.each;
import static dev.thaw.rdb.dialect.CommonTypes.opaque;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.Listpack;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.value.Deadline;
import dev.thaw.value.Type;
import java.io.IOException;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** What Redis and Redis Enterprise have added to the common format. */
final class RedisDialect implements Dialect {
    private static final int ENTERPRISE_SLOT = 121;
    private static final int ENTERPRISE_RAM_LRU = 107;

    private static final int FIRST_VERSION_WITH_BITMAPS = RedisVersions.firstWith(RdbType.BITMAP);

    // Members' deadlines are stored relative to a base. With this one they are absolute.
    private static final long ABSOLUTE = 1;

    private final int version;
    private final HashTemplates templates = new HashTemplates();

    RedisDialect(int version) {
        this.version = version;
    }

    @Override
    public @Nullable ValueDecoder decoderOf(int type) {
        return switch (type) {
            case RdbType.HASH_METADATA_PRE_GA -> hashWithDeadlines(ABSOLUTE);
            case RdbType.HASH_LISTPACK_EX_PRE_GA -> RedisDialect::packedHashWithDeadlines;
            case RdbType.HASH_METADATA ->
                (in, sink) -> hashWithDeadlines(in.readLong()).decode(in, sink);
            case RdbType.HASH_LISTPACK_EX -> afterEarliestDeadline(RedisDialect::packedHashWithDeadlines);
            case RdbType.STREAM_LISTPACKS_4 -> StreamDecoder.WITH_PRODUCERS;
            case RdbType.STREAM_LISTPACKS_5 -> StreamDecoder.WITH_RELEASED_ENTRIES;
            case RdbType.ARRAY -> opaque("array", type, RedisDialect::walkSparseArray);
            case RdbType.HASH_TMPL_LP -> HashTemplates::readPackedWithNames;
            case RdbType.HASH_TMPL_LP_REF -> templates::readPacked;
            case RdbType.HASH_TMPL_ARRAY -> HashTemplates::readPlainWithNames;
            case RdbType.HASH_TMPL_ARRAY_REF -> templates::readPlain;
            case RdbType.BITMAP ->
                version >= FIRST_VERSION_WITH_BITMAPS
                        ? opaque("bitmap", type, RedisDialect::walkBitmap)
                        : rateLimiter(type);
            case RdbType.SET_LISTPACK_EX -> afterEarliestDeadline(RedisDialect::packedSetWithDeadlines);
            case RdbType.SET_METADATA ->
                (in, sink) -> setWithDeadlines(in.readLong()).decode(in, sink);
            case RdbType.GCRA -> rateLimiter(type);
            default -> CommonTypes.decoderOf(type);
        };
    }

    @Override
    public @Nullable ValueSkipper skipperOf(int type) {
        return switch (type) {
            case RdbType.STREAM_LISTPACKS_4 -> StreamDecoder.WITH_PRODUCERS.skipper();
            case RdbType.STREAM_LISTPACKS_5 -> StreamDecoder.WITH_RELEASED_ENTRIES.skipper();
            default -> ValueSkipper.ofCommonType(type);
        };
    }

    @Override
    public boolean readOpcode(int opcode, RdbInput in, RecordSink sink) throws IOException {
        switch (opcode) {
            case Opcodes.EARLY_FUNCTION_LIBRARY -> sink.functionLibrary(readEarlyLibrary(in));
            case Opcodes.KEY_METADATA ->
                in.repeat(() -> {
                    in.skip(1, Integer.BYTES);
                    ModuleData.skipItems(in);
                    sink.dropped("modules' metadata on keys");
                });
            case Opcodes.HASH_TEMPLATE -> templates.define(in);
            case Opcodes.NO_EVICTION -> sink.dropped("exemptions from eviction");
            case ENTERPRISE_SLOT, ENTERPRISE_RAM_LRU -> in.skipLengths(1);
            default -> {
                return false;
            }
        }
        return true;
    }

    // name | engine | 1 and a description, or 0 | code
    private static Bytes readEarlyLibrary(RdbInput in) throws IOException {
        String name = in.readString().latin1();
        String engine = in.readString().toLowerCase().latin1();
        in.skipStrings(readFlag(in) ? 1 : 0);
        return Bytes.ofLatin1("#!" + engine + " name=" + name + "\n").concat(in.readString());
    }

    // count | (deadline - base + 1, or 0 for none | field | value)...
    private static ValueDecoder hashWithDeadlines(long base) {
        return each(Type.HASH, (in, sink) -> {
            long deadline = deadlineAfter(base, in.readLength());
            sink.hashField(in.readString(), in.readString(), deadline);
        });
    }

    private static ValueDecoder setWithDeadlines(long base) {
        return each(Type.SET, (in, sink) -> {
            long deadline = deadlineAfter(base, in.readLength());
            sink.setMember(in.readString(), deadline);
        });
    }

    private static ValueDecoder afterEarliestDeadline(ValueDecoder members) {
        return (in, sink) -> {
            in.readLong();
            members.decode(in, sink);
        };
    }

    private static void packedHashWithDeadlines(RdbInput in, ValueSink sink) throws IOException {
        sink.begin(Type.HASH);
        Listpack items = CommonTypes.readListpack(in, sink);
        forEachWithDeadline(
                items, 3, (at, deadline) -> sink.hashField(items.get(at), items.get(items.next(at)), deadline));
    }

    private static void packedSetWithDeadlines(RdbInput in, ValueSink sink) throws IOException {
        sink.begin(Type.SET);
        Listpack items = CommonTypes.readListpack(in, sink);
        forEachWithDeadline(items, 2, (at, deadline) -> sink.setMember(items.get(at), deadline));
    }

    /** Gives the position and deadline of each group of items. The last of a group is its deadline, or 0 for none. */
    private static void forEachWithDeadline(Listpack items, int groupSize, ObjLongConsumer<Integer> action) {
        require(items.size() % groupSize == 0, "a listpack ends in the middle of a member");
        for (int at = items.first(); at < items.end(); at = items.skip(at, groupSize)) {
            action.accept(at, deadlineAfter(ABSOLUTE, items.getInteger(items.skip(at, groupSize - 1))));
        }
    }

    private static long deadlineAfter(long base, long stored) {
        return stored == 0 ? Deadline.NONE : CommonTypes.checkedMemberDeadline(base + stored - 1);
    }

    // count | 1 and a cursor, or 0 | (index | tag | item)...       tags: 0, 3 string; 1 integer; 2 double
    private static void walkSparseArray(RdbInput in) throws IOException {
        long count = in.readCount();
        require(count > 0, "a sparse array is empty");
        in.skipLengths(readFlag(in) ? 1 : 0);
        for (long left = count; left > 0; left--) {
            in.skipLengths(1);
            long tag = in.readLength();
            if (tag == 1 || tag == 2) {
                in.skip(1, Long.BYTES);
            } else {
                require(tag == 0 || tag == 3, "a sparse array has an item of an unknown kind");
                in.skipStrings(1);
            }
        }
    }

    // size in bytes | a Roaring bitmap
    private static void walkBitmap(RdbInput in) throws IOException {
        in.skipLengths(1);
        in.skipStrings(1);
    }

    private static ValueDecoder rateLimiter(int type) {
        return opaque("gcra", type, in -> in.skipLengths(1));
    }

    private static boolean readFlag(RdbInput in) throws IOException {
        long flag = in.readLength();
        require(flag == 0 || flag == 1, "a flag is neither 0 nor 1");
        return flag == 1;
    }
}
