package dev.thaw.rdb;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.LittleEndian;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.Opcodes;
import dev.thaw.rdb.encoding.Crc64;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.value.Value;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A payload of DUMP or FUNCTION DUMP, in any dialect. Reading it throws {@link MalformedDataException} if it is unsound.
 *
 * <pre>records | version (u16) | checksum of all before it</pre>
 */
public final class DumpPayload {
    private static final int FOOTER_SIZE = 10;
    private static final int FIRST_VERSION_WITH_OPTIONAL_CHECKSUM = 15;

    private final Header header;
    private final Bytes records;

    private DumpPayload(Header header, Bytes records) {
        this.header = header;
        this.records = records;
    }

    /** Checks a payload's footer. Returns empty if the version is unknown or the checksum wrong. */
    public static Optional<DumpPayload> check(Bytes payload) {
        byte[] bytes = payload.toSharedArray();
        int end = bytes.length - FOOTER_SIZE;
        if (end < 0) {
            return Optional.empty();
        }
        Header header = Header.of((int) LittleEndian.getUnsigned(bytes, end, 2));
        long stored = LittleEndian.getLong(bytes, end + 2);
        boolean sound = stored == Crc64.update(0, bytes, 0, end + 2)
                || (stored == 0 && header.version() >= FIRST_VERSION_WITH_OPTIONAL_CHECKSUM);
        return sound && !header.isFromTheFuture()
                ? Optional.of(new DumpPayload(header, payload.slice(0, end)))
                : Optional.empty();
    }

    public Value value() {
        return value(MemoryBudget.UNLIMITED);
    }

    public Value value(MemoryBudget budget) {
        Metadata metadata = new Metadata();
        Value value = reading(
                budget,
                in -> new RecordReader(
                                header.newDialect(), metadata, new MetadataSink(metadata), LongLists.KEEP_IN_MEMORY, 0)
                        .readLoneValue(in));
        require(!value.isEmptyCollection(), "a collection is empty");
        return value;
    }

    public List<Bytes> libraries(MemoryBudget budget) {
        return reading(budget, in -> {
            List<Bytes> sources = new ArrayList<>();
            while (in.source().peek() >= 0) {
                require(in.readByte() == Opcodes.FUNCTION_LIBRARY, "given type is not a function");
                sources.add(in.readString());
            }
            return sources;
        });
    }

    private interface Reading<T> {
        T from(RdbInput in) throws IOException;
    }

    private <T> T reading(MemoryBudget budget, Reading<T> reading) {
        try {
            return reading.from(RdbInput.of(records, header.version(), budget));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }
}
