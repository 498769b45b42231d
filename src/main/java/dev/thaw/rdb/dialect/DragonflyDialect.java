package dev.thaw.rdb.dialect;

import static dev.thaw.packed.MalformedDataException.require;
import static dev.thaw.rdb.dialect.CommonTypes.each;
import static dev.thaw.rdb.dialect.CommonTypes.opaque;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.bytes.LittleEndian;
import dev.thaw.rdb.encoding.Compression;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.value.Deadline;
import dev.thaw.value.Type;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What Dragonfly has added to version 9. Its opaque types take the names of the Redis modules that they stand for. */
public final class DragonflyDialect implements Dialect {
    private static final int FULL_SYNC_END = 200;
    private static final int ZSTD_BLOB = 201;
    private static final int LZ4_BLOB = 202;
    private static final int JOURNAL = 210;
    private static final int JOURNAL_OFFSET = 211;
    private static final int KEY_FLAGS = 220;
    private static final int VECTOR_GRAPH = 222;
    private static final int DOCUMENT_IDS = 223;
    private static final int TAGGED_CHUNK = 224;

    private static final int STICKY = 1;
    private static final int MEMCACHED_FLAGS = 2;

    // Dragonfly stores a member's deadline as seconds since 2023-02-01.
    private static final long EPOCH_SECONDS = 1_675_209_600;

    // What every Dragonfly gives as its redis-ver.
    private static final String CLAIMED_REDIS_VERSION = "6.2.11";
    // No smaller element gets a list node to itself, whatever list_max_listpack_size is.
    private static final int SMALLEST_BARE_NODE = 4000;

    private final Dialect base;
    private boolean graphsHaveEntryNode = true;
    private boolean mayHaveBareListNodes;

    DragonflyDialect(Dialect base) {
        this.base = base;
    }

    @Override
    public @Nullable ValueDecoder decoderOf(int type) {
        return switch (type) {
            case RdbType.DRAGONFLY_JSON_OLD, RdbType.DRAGONFLY_JSON ->
                opaque("ReJSON-RL", type, in -> in.skipStrings(1));
            case RdbType.DRAGONFLY_HASH_WITH_EXPIRY ->
                each(Type.HASH, (in, sink) -> sink.hashField(in.readString(), in.readString(), readDeadline(in)));
            case RdbType.DRAGONFLY_SET_WITH_EXPIRY ->
                each(Type.SET, (in, sink) -> sink.setMember(in.readString(), readDeadline(in)));
            case RdbType.DRAGONFLY_SBF ->
                opaque("MBbloom--", type, in -> DragonflySketches.walkBloom(in, () -> in.skipStrings(1)));
            case RdbType.DRAGONFLY_SBF2 ->
                opaque(
                        "MBbloom--",
                        type,
                        in -> DragonflySketches.walkBloom(in, () -> DragonflySketches.walkPieces(in)));
            case RdbType.LIST_QUICKLIST ->
                mayHaveBareListNodes ? each(Type.LIST, DragonflyDialect::readListNode) : base.decoderOf(type);
            case RdbType.DRAGONFLY_CMS -> opaque("CMSk-TYPE", type, DragonflySketches::walkCountMin);
            case RdbType.DRAGONFLY_TOPK -> opaque("TopK-TYPE", type, DragonflySketches::walkTopK);
            case RdbType.DRAGONFLY_CUCKOO -> opaque("MBbloomCF", type, DragonflySketches::walkCuckoo);
            default -> base.decoderOf(type);
        };
    }

    @Override
    public @Nullable ValueSkipper skipperOf(int type) {
        boolean isOwnLayout = ownsRecord(type) || (type == RdbType.LIST_QUICKLIST && mayHaveBareListNodes);
        return isOwnLayout ? null : base.skipperOf(type);
    }

    @Override
    public boolean readOpcode(int opcode, RdbInput in, RecordSink sink) throws IOException {
        switch (opcode) {
            case FULL_SYNC_END, JOURNAL_OFFSET -> in.skip(1, Long.BYTES);
            case ZSTD_BLOB ->
                sink.nestedRecords(Compression.ZSTD.expand(new ByteArrayInputStream(in.readSizedBytes())));
            case LZ4_BLOB -> sink.nestedRecords(Compression.LZ4.expand(new ByteArrayInputStream(in.readSizedBytes())));
            case JOURNAL -> {
                in.skipLengths(1);
                in.skipStrings(1);
                sink.dropped("writes made during a replication transfer");
            }
            case KEY_FLAGS -> skipKeyFlags(in, sink);
            case VECTOR_GRAPH -> skipVectorGraph(in, sink);
            case DOCUMENT_IDS -> skipDocumentIds(in, sink);
            case TAGGED_CHUNK -> readChunk(in, sink);
            default -> {
                return base.readOpcode(opcode, in, sink);
            }
        }
        return true;
    }

    @Override
    public void noteField(Bytes name, Bytes content, @Nullable ValueAmendments previous, RecordSink sink) {
        if (name.is("search-index")) {
            sink.dropped("search index definitions");
        } else if (name.is("search-synonyms")) {
            sink.dropped("search synonyms");
        } else if (name.is("redis-ver")) {
            mayHaveBareListNodes = content.is(CLAIMED_REDIS_VERSION);
        } else if (name.is("df-ver")) {
            mayHaveBareListNodes = content.latin1().matches("df-v1\\.2[23]\\..*");
            graphsHaveEntryNode = !content.latin1().matches("df-v1\\.([12]?\\d|3[0-8])\\..*");
        } else {
            base.noteField(name, content, previous, sink);
        }
    }

    /** Whether an id, in a file of version 9 or older, is one of Dragonfly's own types or opcodes. */
    public static boolean ownsRecord(int id) {
        return id == RdbType.DRAGONFLY_JSON_OLD
                || (id >= RdbType.DRAGONFLY_JSON && id <= RdbType.DRAGONFLY_CUCKOO)
                || (id >= FULL_SYNC_END && id <= TAGGED_CHUNK);
    }

    /** A member's deadline as Dragonfly stores it, rounded up. */
    public static long secondsOf(long deadline) {
        return deadline == Deadline.NONE
                ? -1
                : Math.max(0, Math.min((deadline + 999) / 1000 - EPOCH_SECONDS, (1L << 32) - 2));
    }

    // Dragonfly 1.22 and 1.23 write a large element as it is, where a ziplist belongs. A ziplist opens with its size.
    private static void readListNode(RdbInput in, ValueSink sink) throws IOException {
        byte[] node = in.readArray();
        if (node.length >= SMALLEST_BARE_NODE && LittleEndian.getInt(node, 0) != node.length) {
            sink.listElement(Bytes.wrap(node));
        } else {
            sink.listElements(in.ziplistOf(node));
        }
    }

    private static long readDeadline(RdbInput in) throws IOException {
        long seconds = Integers.parse(in.readString()).orElse(Long.MIN_VALUE);
        require(seconds >= -1 && seconds < 1L << 32, "a member's expiry is out of range");
        return seconds == -1 ? Deadline.NONE : (seconds + EPOCH_SECONDS) * 1000;
    }

    private static void skipKeyFlags(RdbInput in, RecordSink sink) throws IOException {
        long mask = in.readUnsignedInt();
        if ((mask & STICKY) != 0) {
            sink.dropped("exemptions from eviction");
        }
        if ((mask & MEMCACHED_FLAGS) != 0) {
            in.skip(1, Integer.BYTES);
            sink.dropped("memcached flags");
        }
    }

    // index | entry node, from 1.39 | (id (u32) | global id (u64) | top level (u32) | for each level, its links)...
    private void skipVectorGraph(RdbInput in, RecordSink sink) throws IOException {
        in.skipStrings(1);
        in.skipLengths(graphsHaveEntryNode ? 1 : 0);
        in.repeat(() -> {
            in.skip(1, Integer.BYTES + Long.BYTES);
            for (long level = in.readUnsignedInt(); level >= 0; level--) {
                in.skip(in.readUnsignedInt(), Integer.BYTES);
            }
        });
        sink.dropped("vector index graphs");
    }

    // shard | index | (key | document id)...
    private static void skipDocumentIds(RdbInput in, RecordSink sink) throws IOException {
        in.skipLengths(1);
        in.skipStrings(1);
        in.repeat(() -> {
            in.skipStrings(1);
            in.skipLengths(1);
        });
        sink.dropped("tables of search document ids");
    }

    // id (u32) | size (u32) | bytes
    private static void readChunk(RdbInput in, RecordSink sink) throws IOException {
        long id = in.readUnsignedInt();
        long size = in.readUnsignedInt();
        require(id != 0 && size != 0 && size < Integer.MAX_VALUE - 16, "a tagged chunk has a malformed header");
        sink.chunk(id, in.source().readBytes((int) size));
    }
}
