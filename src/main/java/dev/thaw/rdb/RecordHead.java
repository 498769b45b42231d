package dev.thaw.rdb;

import dev.thaw.bytes.Bytes;
import java.util.OptionalInt;

/**
 * All that a key's record says before its value.
 *
 * @param type the id of the value's type, in the file's dialect
 * @param typeName what TYPE answers
 */
public record RecordHead(
        Bytes key,
        int type,
        String typeName,
        long deadline,
        long idleSeconds,
        OptionalInt frequency,
        long valueOffset) {}
