package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import java.util.List;

/**
 * An entry of a stream. Its fields and values alternate, and a field may repeat. In one that a stream gives, they are
 * good until the stream's entries next change.
 */
public record StreamEntry(StreamId id, List<Bytes> fieldsAndValues) {}
