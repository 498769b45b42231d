package dev.thaw.module.vectorset;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.FieldReader;
import dev.thaw.module.FieldWriter;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.StoredForm;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The fields of a vector set.
 *
 * <pre>
 * set      dimensions | count | M &lt;&lt; 8 + quantization | flags | [inputs | matrix] | elements
 * element  name | [attributes] | vector | how many numbers follow | id | format &lt;&lt; 24 + top level | levels
 *          | range &lt;&lt; 32 + norm
 * level    count | capacity | ids | in format 1, the worst link
 * </pre>
 */
final class VectorSetEncoding {
    private static final int HAS_PROJECTION = 1;
    private static final int HAS_ATTRIBUTES = 2;
    private static final int MAX_LEVEL = 16;
    private static final int FORMAT_SHIFT = 24;
    private static final int BYTE_MASK = 0xFF;
    // The id, the top level, and the norm with the range.
    private static final int FIXED_NUMBERS = 3;

    private final FieldReader in;
    private final MemoryBudget budget;
    private final Map<Long, Element> byId = new HashMap<>();
    private final Map<Element, List<long[]>> linkedIds = new HashMap<>();

    private VectorSetEncoding(FieldReader in, MemoryBudget budget) {
        this.in = in;
        this.budget = budget;
    }

    static VectorSet read(OpaqueValue stored, MemoryBudget budget) throws IOException {
        return new VectorSetEncoding(new FieldReader(stored, 0, budget), budget).readSet();
    }

    /** Writes nodes in format 0, for which Redis works out each worst link as it loads. */
    static StoredForm write(VectorSet set) {
        boolean hasAttributes = set.elements().stream().anyMatch(element -> !element.attributes.isEmpty());
        return FieldWriter.write(VectorSet.TYPE_NAME, 0, out -> {
            out.number(set.space().dimensions()).number(set.elements().size());
            out.number(
                    ((long) set.m() << Byte.SIZE) | set.space().quantization().id());
            out.number((set.projection().isPresent() ? HAS_PROJECTION : 0) | (hasAttributes ? HAS_ATTRIBUTES : 0));
            set.projection()
                    .ifPresent(projection -> out.number(projection.inputs()).string(projection.matrix()));
            for (Element element : set.elements()) {
                out.string(element.name);
                if (hasAttributes) {
                    out.string(element.attributes);
                }
                writeNode(out.string(element.embedding.packed()), element, set.m());
            }
        });
    }

    private static void writeNode(FieldWriter out, Element element, int m) {
        out.number(FIXED_NUMBERS
                + element.links.stream().mapToLong(level -> 2L + level.size()).sum());
        out.number(element.id).number(element.links.size() - 1L);
        int capacity = 2 * m;
        for (List<Element> level : element.links) {
            out.number(level.size()).number(Math.max(capacity, level.size()));
            level.forEach(neighbour -> out.number(neighbour.id));
            capacity = m;
        }
        out.number(((long) Float.floatToRawIntBits(element.embedding.range()) << Integer.SIZE)
                | Integer.toUnsignedLong(Float.floatToRawIntBits(element.embedding.norm())));
    }

    private VectorSet readSet() throws IOException {
        int dimensions = (int) in.number(1, VectorSpace.MAX_DIMENSIONS);
        int count = in.count();
        int settings = (int) in.number(0, (VectorSet.MAX_M << Byte.SIZE) | BYTE_MASK);
        require((settings & BYTE_MASK) < Quantization.values().length, "its quantization is unknown");
        VectorSpace space = new VectorSpace(Quantization.of(settings & BYTE_MASK), dimensions);
        int m = settings >> Byte.SIZE;
        long flags = in.number(0, HAS_PROJECTION | HAS_ATTRIBUTES);
        Optional<Projection> projection =
                (flags & HAS_PROJECTION) == 0 ? Optional.empty() : Optional.of(readProjection(dimensions));
        for (int i = 0; i < count; i++) {
            readElement(space, (flags & HAS_ATTRIBUTES) != 0);
        }
        in.expectEnd();
        linkedIds.forEach((element, levels) -> levels.forEach(ids -> element.links.add(resolve(ids))));
        return new VectorSet(
                space, m == 0 ? VectorSet.DEFAULT_M : Math.max(VectorSet.MIN_M, m), projection, byId.values());
    }

    private Projection readProjection(int dimensions) throws IOException {
        int inputs = (int) in.number(1, VectorSpace.MAX_DIMENSIONS);
        byte[] matrix = in.string();
        require(matrix.length == (long) inputs * dimensions * Float.BYTES, "its projection is of the wrong size");
        return new Projection(inputs, Bytes.wrap(matrix));
    }

    private void readElement(VectorSpace space, boolean hasAttributes) throws IOException {
        budget.reserve(2L * Element.OVERHEAD);
        Bytes name = Bytes.wrap(in.string());
        Bytes attributes = hasAttributes ? Bytes.wrap(in.string()) : Bytes.EMPTY;
        Bytes packed = Bytes.wrap(in.string());
        require(packed.length() == space.quantization().bytesFor(space.dimensions()), "a vector is of the wrong size");
        long numbersLeft = in.number() - FIXED_NUMBERS;
        long id = in.number();
        long head = in.number();
        long format = head >>> FORMAT_SHIFT;
        require(format <= 1, "a node is in a format that is newer than Thaw knows");
        require((head & BYTE_MASK) <= MAX_LEVEL, "a node has too many levels");
        List<long[]> levels = new ArrayList<>(1);
        while (levels.size() <= (head & BYTE_MASK)) {
            long[] ids = readLevel(format == 1);
            levels.add(ids);
            numbersLeft -= 2 + format + ids.length;
        }
        require(numbersLeft == 0, "a node is of the wrong size");
        long scale = in.number();
        Embedding embedding = space.embedding(
                packed, Float.intBitsToFloat((int) scale), Float.intBitsToFloat((int) (scale >>> Integer.SIZE)));
        Element element = new Element(id, name, embedding, attributes);
        require(byId.put(id, element) == null, "two nodes have the same id");
        linkedIds.put(element, levels);
    }

    private long[] readLevel(boolean hasWorstLink) throws IOException {
        int count = in.count();
        require(in.number() >= count, "a node has more links than room for them");
        budget.reserve(Element.BYTES_PER_LEVEL + (long) Long.BYTES * count);
        long[] ids = new long[count];
        for (int i = 0; i < count; i++) {
            ids[i] = in.number();
        }
        if (hasWorstLink) {
            in.number();
        }
        return ids;
    }

    private List<Element> resolve(long[] ids) {
        budget.reserve(Element.BYTES_PER_LEVEL + (long) Element.BYTES_PER_LINK * ids.length);
        List<Element> neighbours = new ArrayList<>(ids.length);
        for (long id : ids) {
            Element neighbour = byId.get(id);
            if (neighbour == null) {
                throw new MalformedDataException("a link leads to no node");
            }
            neighbours.add(neighbour);
        }
        return neighbours;
    }
}
