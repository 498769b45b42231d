package dev.thaw.rdb;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.dialect.Opcodes;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.value.Deadline;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalInt;

/** The records that describe the next key. They outlast any other record in between, and are cleared after each key. */
final class KeyPrefix {
    private boolean isEmpty = true;
    private Optional<Instant> expiresAt = Optional.empty();
    private Duration idle = Duration.ZERO;
    private OptionalInt frequency = OptionalInt.empty();

    static boolean isOpcode(int id) {
        return id == Opcodes.EXPIRE_MILLIS
                || id == Opcodes.IDLE_SECONDS
                || id == Opcodes.FREQUENCY
                || id == Opcodes.EXPIRE_SECONDS;
    }

    boolean isEmpty() {
        return isEmpty;
    }

    /** Reads the rest of such a record. Returns false, having read nothing, if the id is of another. */
    boolean read(int id, RdbInput in) throws IOException {
        switch (id) {
            case Opcodes.EXPIRE_SECONDS -> expiresAt = Optional.of(Instant.ofEpochSecond(in.readUnsignedInt()));
            case Opcodes.EXPIRE_MILLIS -> expiresAt = Deadline.toInstant(in.readLong());
            case Opcodes.FREQUENCY -> frequency = OptionalInt.of(in.readByte());
            case Opcodes.IDLE_SECONDS -> idle = Duration.ofSeconds(Math.max(0, in.readLength()));
            default -> {
                return false;
            }
        }
        isEmpty = false;
        return true;
    }

    Optional<Instant> expiresAt() {
        return expiresAt;
    }

    Duration idle() {
        return idle;
    }

    OptionalInt frequency() {
        return frequency;
    }

    RecordHead headOf(Bytes key, int type, String typeName, long valueOffset) {
        return new RecordHead(key, type, typeName, Deadline.of(expiresAt), idle.toSeconds(), frequency, valueOffset);
    }

    void clear() {
        isEmpty = true;
        expiresAt = Optional.empty();
        idle = Duration.ZERO;
        frequency = OptionalInt.empty();
    }
}
