package dev.thaw.rdb;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.dialect.Opcodes;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.dialect.ThawFields;
import dev.thaw.rdb.dialect.ValueSkipper;
import dev.thaw.rdb.encoding.BulkInputStream;
import dev.thaw.rdb.encoding.ByteSource;
import dev.thaw.rdb.encoding.RandomAccessBytes;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import java.io.IOException;

/**
 * Reads keys' records at the offsets that a {@link ReferenceSink} was given, on one thread at a time. It throws
 * {@link MalformedDataException} for a value that was unsound already then, and {@link IOException} if the bytes are no
 * longer there or no longer the same.
 */
public final class RecordCursor {
    private static final String CHANGED = "it has been changed since it was opened";
    private static final int BUFFER_SIZE = 16 * 1024;

    // Most records are short, and each further cache line is a wait.
    private static final int FIRST_READ = 80;

    private final RecordFormat format;
    private final Reader stream;
    private final RdbInput in;
    private final KeyPrefix prefix = new KeyPrefix();
    private final ValueChecksum checksum = new ValueChecksum();

    // What the values add to this was reported when the file was scanned.
    private final Metadata unheard = new Metadata();

    public RecordCursor(RandomAccessBytes bytes, RecordFormat format, MemoryBudget budget) {
        this.format = format;
        this.stream = new Reader(bytes);
        this.in = new RdbInput(new ByteSource(stream, bytes.size(), budget, BUFFER_SIZE), format.version());
    }

    public static IOException changed() {
        return new IOException(CHANGED);
    }

    /** Whether the head is the one that was scanned is for the caller to check. */
    public RecordHead head(long offset) throws IOException {
        seek(offset);
        prefix.clear();
        try {
            int id = in.readByte();
            for (; id == Opcodes.AUX_FIELD || prefix.read(id, in); id = in.readByte()) {
                in.skipStrings(id == Opcodes.AUX_FIELD ? 2 : 0);
            }
            Bytes key = in.readString();
            return prefix.headOf(key, id, format.typeNameOf(id, in), in.source().offset());
        } catch (MalformedDataException garbled) {
            throw changed();
        }
    }

    public Value value(RecordHead head, int expected, boolean withFields) throws IOException {
        seek(head.valueOffset());
        checksum.start(in.source());
        try {
            Value value = head.type() == RdbType.STRING && !withFields
                    ? new StringValue(in.readString())
                    : decode(head, withFields);
            verify(expected);
            return value;
        } catch (MalformedDataException unsound) {
            pass(head, expected, withFields, (bytes, from, length) -> {});
            throw unsound;
        }
    }

    /** Whether a value's bytes mean the same in every snapshot whose version knows its type. */
    public boolean isPortable(RecordHead head) {
        return format.skipperOf(head.type()) != null && format.version() >= RdbInput.FIRST_VERSION_WITH_64_BITS;
    }

    /** Shows a tap the bytes of a value. They are known to be right only once this has returned. */
    public void pass(RecordHead head, int expected, boolean withFields, ByteSource.Tap tap) throws IOException {
        seek(head.valueOffset());
        checksum.start(in.source());
        in.source().setTap((bytes, from, length) -> {
            checksum.pass(bytes, from, length);
            tap.pass(bytes, from, length);
        });
        ValueSkipper skipper = format.skipperOf(head.type());
        if (skipper == null) {
            throw changed(); // The scan has decoded this value, so it was sound.
        }
        try {
            skipper.pass().over(in);
            while (withFields && ThawFields.isTrailingFieldNext(in.source())) {
                in.readByte();
                in.skipStrings(2);
            }
        } catch (MalformedDataException garbled) {
            throw changed();
        }
        verify(expected);
    }

    private Value decode(RecordHead head, boolean withFields) throws IOException {
        ValueBuilder value =
                new ValueBuilder(unheard, LongLists.KEEP_IN_MEMORY, in.source().budget());
        requireNonNull(format.dialect().decoderOf(head.type())).decode(in, value);
        if (withFields) {
            Metadata fields = new Metadata();
            new RecordReader(format.dialect(), fields, new MetadataSink(fields), LongLists.KEEP_IN_MEMORY, 0)
                    .readTrailingFields(in, value);
        }
        return value.result();
    }

    private void verify(int expected) throws IOException {
        if (checksum.soFar(in.source()) != expected) {
            throw changed();
        }
    }

    private void seek(long offset) {
        if (!in.source().seek(offset)) {
            stream.position = offset;
            stream.step = FIRST_READ;
        }
    }

    private static final class Reader extends BulkInputStream {
        private final RandomAccessBytes bytes;
        private long position;
        private int step = FIRST_READ;

        Reader(RandomAccessBytes bytes) {
            this.bytes = bytes;
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            int count = (int) Math.min(Math.min(length, step), bytes.size() - position);
            if (count <= 0) {
                return -1;
            }
            bytes.read(position, target, offset, count);
            position += count;
            step = Math.min(BUFFER_SIZE, 4 * step);
            return count;
        }
    }
}
