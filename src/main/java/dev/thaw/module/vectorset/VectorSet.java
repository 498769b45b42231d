package dev.thaw.module.vectorset;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.value.ModuleValue;
import dev.thaw.value.StoredForm;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The value of a vector set's key. It never changes, and is never empty. */
final class VectorSet extends ModuleValue {
    static final String TYPE_NAME = "vectorset";
    static final int DEFAULT_M = 16;
    static final int MIN_M = 4;
    static final int MAX_M = 4096;

    private final VectorSpace space;
    private final int m;
    private final Optional<Projection> projection;
    private final List<Element> elements;
    private final List<Bytes> names;
    private final long memoryUsage;

    VectorSet(VectorSpace space, int m, Optional<Projection> projection, Collection<Element> elements) {
        require(!elements.isEmpty(), "a vector set is empty");
        this.space = space;
        this.m = m;
        this.projection = projection;
        this.elements = elements.stream()
                .sorted(Comparator.comparing(element -> element.name))
                .toList();
        this.names = this.elements.stream().map(element -> element.name).toList();
        for (int i = 1; i < names.size(); i++) {
            require(!names.get(i).equals(names.get(i - 1)), "two elements have the same name");
        }
        this.memoryUsage = elements.stream().mapToLong(Element::memoryUsage).sum()
                + projection.map(present -> present.matrix().length()).orElse(0);
    }

    VectorSpace space() {
        return space;
    }

    /** How many links Redis gives an element on each level, or twice that on level 0. */
    int m() {
        return m;
    }

    Optional<Projection> projection() {
        return projection;
    }

    /** In the order of their names. */
    List<Element> elements() {
        return elements;
    }

    /** In order. */
    List<Bytes> names() {
        return names;
    }

    Optional<Element> find(Bytes name) {
        int index = Collections.binarySearch(names, name);
        return index < 0 ? Optional.empty() : Optional.of(elements.get(index));
    }

    @Override
    public String typeName() {
        return TYPE_NAME;
    }

    @Override
    protected StoredForm encode() {
        return VectorSetEncoding.write(this);
    }

    @Override
    protected long memoryUsageOfContent() {
        return memoryUsage;
    }
}
