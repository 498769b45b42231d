package dev.thaw.family.data.string;

import static dev.thaw.command.CommandException.check;

import com.dynatrace.hash4j.hashing.HashStream64;
import com.dynatrace.hash4j.hashing.Hashing;
import dev.thaw.bytes.Bytes;
import java.util.HexFormat;
import java.util.Optional;

/** A test of the string under a key, or of its digest, on which a write depends. */
record ValueCondition(Kind kind, Bytes operand) {
    static final String SYNTAX = "IFEQ value | IFNE value | IFDEQ digest | IFDNE digest";

    private static final int DIGEST_LENGTH = 16;
    private static final int CHUNK_BYTES = 16 * 1024;

    enum Kind {
        IFEQ,
        IFNE,
        IFDEQ,
        IFDNE
    }

    /** The 64-bit XXH3 hash, in hexadecimal. */
    static String digestOf(Bytes value) {
        HashStream64 hash = Hashing.xxh3_64().hashStream();
        for (int from = 0; from < value.length(); from += CHUNK_BYTES) {
            hash.putBytes(value.slice(from, Math.min(value.length(), from + CHUNK_BYTES))
                    .toSharedArray());
        }
        return HexFormat.of().toHexDigits(hash.getAsLong());
    }

    /** A missing key differs from every operand. */
    boolean holdsFor(Optional<Bytes> value) {
        return value.filter(this::matches).isPresent() == (kind == Kind.IFEQ || kind == Kind.IFDEQ);
    }

    private boolean matches(Bytes value) {
        if (kind == Kind.IFEQ || kind == Kind.IFNE) {
            return value.equals(operand);
        }
        check(operand.length() == DIGEST_LENGTH, "must be exactly 16 hexadecimal characters");
        return operand.latin1().equalsIgnoreCase(digestOf(value));
    }
}
