package dev.thaw.inplace;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.RecordHead;
import dev.thaw.rdb.ReferenceSink;
import dev.thaw.rdb.RewrittenRecords;
import dev.thaw.rdb.dialect.Opcodes;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.encoding.RdbOutput;
import dev.thaw.rdb.writer.DumpEncoder;
import dev.thaw.snapshot.TemporaryFile;
import dev.thaw.value.Deadline;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.zip.CRC32C;

/** Gives an offset to keys that have none, by writing them to a nameless file as {@link RewrittenRecords}. */
final class Rewriter implements AutoCloseable {
    private final TemporaryFile file = new TemporaryFile();
    private final RdbOutput out = new RdbOutput(this::append, false);
    private final RecordFile records;
    private final ReferenceSink sink;
    private final MemoryBudget budget;
    private long size;

    Rewriter(RecordFile records, ReferenceSink sink, MemoryBudget budget) throws IOException {
        this.records = records;
        this.sink = sink;
        this.budget = budget;
    }

    /** Throws {@link UncheckedIOException} if the file cannot be written. */
    void add(Entry entry) {
        Value value = entry.value();
        int type = value instanceof StringValue ? RdbType.STRING : RewrittenRecords.PAYLOAD;
        long deadline = Deadline.of(entry.expiresAt());
        Bytes head = RdbOutput.collect(false, record -> {
            if (deadline != Deadline.NONE) {
                record.writeByte(Opcodes.EXPIRE_MILLIS).writeLong(deadline);
            }
            if (!entry.idle().isZero()) {
                record.writeByte(Opcodes.IDLE_SECONDS).writeLength(entry.idle().toSeconds());
            }
            entry.frequency()
                    .ifPresent(count -> record.writeByte(Opcodes.FREQUENCY).writeByte(count));
            record.writeByte(type).writeString(entry.key());
        });
        Bytes body = RdbOutput.collect(false, budget, record -> writeValue(record, value));
        CRC32C checksum = new CRC32C();
        checksum.update(body.toSharedArray());
        out.writeRaw(head).writeRaw(body);
        sink.take(
                entry.db(),
                new RecordHead(
                        entry.key(),
                        type,
                        value.typeName(),
                        deadline,
                        entry.idle().toSeconds(),
                        entry.frequency(),
                        size + head.length()),
                size,
                (int) checksum.getValue(),
                ReferenceSink.Extras.of(value));
        size += (long) head.length() + body.length();
    }

    /** Makes the records readable. They outlast {@link #close}. */
    void finish() throws IOException {
        out.flush();
        records.setBytes(file.map(0, size));
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void writeValue(RdbOutput record, Value value) {
        if (value instanceof StringValue string) {
            record.writeString(string.bytes());
        } else {
            Bytes name = Bytes.ofLatin1(value.typeName());
            record.writeByte(name.length()).writeRaw(name).writeString(DumpEncoder.of(value, budget));
        }
    }

    private void append(Bytes chunk) {
        try {
            file.append(chunk.toSharedArray(), chunk.length());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
