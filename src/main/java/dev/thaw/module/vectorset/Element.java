package dev.thaw.module.vectorset;

import dev.thaw.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A member of a vector set, and its node in the graph. */
final class Element {
    static final int OVERHEAD = 320;
    static final int BYTES_PER_LEVEL = 64;
    static final int BYTES_PER_LINK = 8;

    final long id;
    final Bytes name;
    final Embedding embedding;
    /** JSON text, or empty for none. */
    final Bytes attributes;
    /** The neighbours on each level from 0 up. They are filled in before the set is made, and then never change. */
    final List<List<Element>> links = new ArrayList<>(1);

    Element(long id, Bytes name, Embedding embedding, Bytes attributes) {
        this.id = id;
        this.name = name;
        this.embedding = embedding;
        this.attributes = attributes;
    }

    Optional<Bytes> attributesIfAny() {
        return attributes.isEmpty() ? Optional.empty() : Optional.of(attributes);
    }

    long memoryUsage() {
        long graph = links.stream()
                .mapToLong(level -> BYTES_PER_LEVEL + (long) BYTES_PER_LINK * level.size())
                .sum();
        return graph
                + OVERHEAD
                + name.length()
                + attributes.length()
                + embedding.packed().length();
    }
}
