package dev.thaw.rdb;

import static dev.thaw.packed.MalformedDataException.require;
import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.NoRoomException;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.dialect.Dialect;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.Opcodes;
import dev.thaw.rdb.encoding.ByteSource;
import dev.thaw.rdb.encoding.Crc64;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.rdb.encoding.ReadAhead;
import dev.thaw.rdb.encoding.ZeroTail;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Reads one RDB stream: a header, a flat run of records, an end mark and a checksum. */
public final class RdbReader implements KeyReader {

    private static final int FIRST_VERSION_WITH_CHECKSUM = 5;

    private final Path file;
    private final Header header;
    private final boolean wrapped;
    private final ReadAhead bytes;
    private final ZeroTail zeros;
    private final RdbInput in;
    private final Dialect dialect;
    private final Metadata metadata;
    private final boolean verifyChecksum;
    private final LongLists longLists;
    private final ReadOptions options;
    private final long start;
    private final long checksumBefore;
    private final RecordReader records;
    private final @Nullable ValuePasser passer;
    private final TaggedChunks chunks = new TaggedChunks(this::advanceWithinChunkedKey);
    private final Queue<Entry> ready = new ArrayDeque<>();
    private @Nullable SmallRecords smallRecords;
    private @Nullable RdbInput nested;
    private @Nullable RecordReader chunked;
    private @Nullable SnapshotException damage;
    private boolean hasGivenKeys;
    private boolean ended;

    /** Reads as far as the aux fields that open the snapshot, so that they are known before any key. */
    public RdbReader(
            Path file,
            Header header,
            InputStream content,
            long size,
            boolean wrapped,
            Metadata metadata,
            ReadOptions options)
            throws IOException {
        this(file, header, Input.of(new ReadAhead(content), size, options), wrapped, metadata, options);
    }

    /** A stream of any number of snapshots, end to end. */
    private record Input(ReadAhead bytes, ZeroTail zeros, ByteSource source) {
        static Input of(ReadAhead bytes, long size, ReadOptions options) {
            ZeroTail zeros = new ZeroTail(bytes);
            return new Input(bytes, zeros, new ByteSource(zeros, size, options.budget()));
        }
    }

    private RdbReader(Path file, Header header, Input input, boolean wrapped, Metadata metadata, ReadOptions options)
            throws IOException {
        this.options = options;
        this.start = input.source.offset();
        this.checksumBefore = input.bytes.checksumUpTo(start);
        this.header = header;
        this.file = file;
        this.wrapped = wrapped;
        this.bytes = input.bytes;
        this.zeros = input.zeros;
        zeros.admit(false);
        this.in = new RdbInput(input.source, Math.min(header.version(), header.newestKnownVersion()));
        this.dialect = header.newDialect();
        this.metadata = metadata;
        this.verifyChecksum = options.verifyChecksum();
        this.longLists = options.longLists();
        this.records = new RecordReader(dialect, metadata, new Framing(), longLists, 0);
        RecordFormat format = new RecordFormat(dialect, in.version());
        this.passer = wrapped || options.references().isEmpty()
                ? null
                : new ValuePasser(format, options.references().get().open(file, format), metadata);
        metadata.setFraming(header, wrapped);
        if (header.isFromTheFuture()) {
            metadata.warn(
                    "Format version %d is newer than %d, the newest that Thaw knows, so its records are read as in that one."
                            .formatted(header.version(), header.newestKnownVersion()));
        }
        try {
            guarded(() -> {
                in.skip(Header.SIZE, 1);
                readFields(in);
            });
        } catch (NoRoomException refusal) {
            bytes.close();
            throw refusal;
        }
    }

    @Override
    public Optional<Entry> next() throws IOException, SnapshotException {
        while (ready.isEmpty() && !ended && damage == null) {
            guarded(this::step);
        }
        if (ready.isEmpty() && damage != null) {
            throw damage;
        }
        return Optional.ofNullable(ready.poll());
    }

    @Override
    public void passSmallRecords(SmallRecords.Sink sink) throws IOException {
        if (ready.isEmpty()
                && !ended
                && damage == null
                && nested == null
                && chunks.isEmpty()
                && records.isJustAfterKey()) {
            smallRecords = smallRecords == null ? new SmallRecords(dialect, metadata) : smallRecords;
            smallRecords.pass(in.source(), sink);
        }
    }

    @Override
    public KeyReader readSequel(Metadata next) throws IOException {
        Header following = Header.parse(in.source().peek(Header.SIZE)).orElseThrow();
        return new RdbReader(file, following, new Input(bytes, zeros, in.source()), wrapped, next, options);
    }

    @Override
    public void close() {
        bytes.close();
    }

    private void guarded(RdbInput.Step step) throws IOException {
        try {
            step.take();
        } catch (MalformedDataException malformed) {
            Bytes key = records.key() == null && chunked != null ? chunked.key() : records.key();
            Location at = here();
            String cause = Diagnosis.causeOf(
                    requireNonNull(malformed.getMessage()), in.source(), zeros, !wrapped && isOfKnownSize());
            damage = hasGivenKeys || start > 0
                    ? SnapshotException.damaged(at, key, cause)
                    : SnapshotException.damaged(at, key, cause, "no key comes before that, so get another copy");
        }
    }

    private boolean isOfKnownSize() {
        return in.source().offset() + in.source().remaining() != ByteSource.UNKNOWN_SIZE;
    }

    private void step() throws IOException {
        if (passer != null && nested == null && chunks.isEmpty()) {
            passKeys(passer);
        }
        if (!chunks.isEmpty()) {
            readChunkedKey(chunks.next());
        } else if (!advance()) {
            readTrailer();
        }
    }

    private void passKeys(ValuePasser values) throws IOException {
        for (long offset = in.source().offset();
                records.passKey(in, values);
                offset = in.source().offset()) {
            requireBeforeZeros();
            hasGivenKeys |= values.tell(in, records.db(), offset);
        }
    }

    // A look at what followed the snapshot before this one may have let zeros into the buffer.
    private void requireBeforeZeros() {
        require(in.source().offset() <= zeros.start(), "a key runs into the zeros at the end");
    }

    /** Reads one record. Returns false at the end mark. */
    private boolean advance() throws IOException {
        if (nested != null && nested.source().peek() < 0) {
            nested = null;
        }
        if (nested == null && in.source().peek() == Opcodes.END) {
            return false;
        }
        RdbInput current = nested == null ? in : nested;
        Entry entry = records.read(current, here());
        if (entry != null) {
            accept(entry);
            readFields(current);
        }
        return true;
    }

    private void readFields(RdbInput current) throws IOException {
        while (current.source().peek() == Opcodes.AUX_FIELD) {
            Optional.ofNullable(records.read(current, here())).ifPresent(this::accept);
        }
    }

    private void accept(Entry entry) {
        requireBeforeZeros();
        metadata.count(entry);
        if (entry.value().isEmptyCollection()) {
            metadata.countEmptyKey();
        } else {
            ready.add(entry);
            hasGivenKeys = true;
        }
    }

    private void readChunkedKey(TaggedChunks.Joined record) throws IOException {
        RdbInput pieces = inputOf(record.bytes());
        RecordReader reader = new RecordReader(dialect, metadata, new Framing(), longLists, record.db());
        chunked = reader;
        Entry entry = null;
        while (entry == null || pieces.source().hasBuffered()) {
            entry = reader.read(pieces, here());
            if (entry != null) {
                accept(entry);
            }
        }
        chunked = null;
    }

    private void advanceWithinChunkedKey() throws IOException {
        require(advance(), "the snapshot ends before the last piece of a key");
    }

    private void readTrailer() throws IOException {
        in.readByte();
        zeros.admit(true);
        if (in.version() >= FIRST_VERSION_WITH_CHECKSUM) {
            long end = in.source().offset();
            long computed = bytes.checksumUpTo(end) ^ Crc64.followedByZeros(checksumBefore, end - start);
            long stored = in.readLong();
            metadata.setChecksum(
                    stored == 0
                            ? ChecksumStatus.ABSENT
                            : verifyChecksum ? ChecksumStatus.VERIFIED : ChecksumStatus.NOT_CHECKED);
            if (verifyChecksum && stored != 0 && stored != computed && !isRelabelled(stored, computed)) {
                String cause = "its checksum is %016x but its contents give %016x".formatted(stored, computed);
                damage = SnapshotException.damaged(here(), null, cause, "to load it anyway, pass --rdbchecksum no");
                return;
            }
        }
        long length = in.source().offset();
        try {
            metadata.setEnd(length, Sequel.find(in.source(), file, metadata));
        } catch (MalformedDataException inWrapper) { // A compressed frame's own checksum is at its end.
            if (verifyChecksum) {
                throw inWrapper;
            }
            metadata.warn("What follows the snapshot in " + file + " is unreadable: " + inWrapper.getMessage() + ".");
        }
        ended = true;
    }

    /** Whether the header's version was edited: the stored checksum is right for the same data under a known version. */
    private boolean isRelabelled(long stored, long computed) {
        long length = in.source().offset() - start - Long.BYTES;
        return header.isFromTheFuture()
                && header.knownKin()
                        .anyMatch(original ->
                                stored == Crc64.withOtherStart(computed, length, header.bytes(), original.bytes()));
    }

    private RdbInput inputOf(InputStream records) {
        return new RdbInput(
                new ByteSource(records, ByteSource.UNKNOWN_SIZE, in.source().budget()), in.version());
    }

    private Location here() {
        return new Location(
                file,
                wrapped ? Location.Unit.UNWRAPPED_BYTES : Location.Unit.BYTES,
                in.source().offset());
    }

    private final class Framing extends MetadataSink {
        Framing() {
            super(metadata);
        }

        @Override
        public void nestedRecords(InputStream blob) {
            require(nested == null, "a compressed blob holds another");
            nested = inputOf(blob);
        }

        @Override
        public void chunk(long id, byte[] piece) {
            chunks.add(id, records.db(), piece);
        }
    }
}
