package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.LittleEndian;
import dev.thaw.packed.Listpack;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A hash: a listpack of fields and values while it is small, then a table. */
public final class HashValue extends ExpiringMembers {
    public record Field(Bytes name, Bytes value) {}

    private Form form;

    public HashValue() {
        this(new Packed(new Listpack()));
    }

    private HashValue(Form form) {
        this.form = form;
    }

    static HashValue of(Listpack checked) {
        return new HashValue(new Packed(checked));
    }

    static HashValue expecting(long fields) {
        return fields > ListpackLimits.MAX_HASH_FIELDS
                ? new HashValue(new Packed(new Listpack()).toTable())
                : new HashValue();
    }

    /** Checks and takes over a listpack of fields and values from a snapshot. */
    public static HashValue adopt(Listpack pairs) {
        ListpackLimits.requireDistinct(pairs, 2);
        Packed packed = new Packed(pairs);
        return new HashValue(
                ListpackLimits.canKeep(pairs, 2 * ListpackLimits.MAX_HASH_FIELDS) ? packed : packed.toTable());
    }

    @Override
    public int size() {
        return form.size();
    }

    @Override
    public boolean contains(Bytes field) {
        return form.get(field).isPresent();
    }

    public Optional<Bytes> get(Bytes field) {
        return form.get(field);
    }

    /** Sets a field, leaving any deadline that it has. Returns whether the field is new. */
    public boolean put(Bytes field, Bytes value) {
        if (form instanceof Packed packed && !packed.hasRoomFor(field, value)) {
            form = packed.toTable();
        }
        return form.put(field, value);
    }

    @Override
    boolean removeMember(Bytes field) {
        return form.remove(field);
    }

    /** The field at an index, which is good until the hash next changes. */
    public Field at(int index) {
        return form.at(index);
    }

    public void forEach(BiConsumer<Bytes, Bytes> action) {
        form.forEach(action);
    }

    @Override
    public void forEach(int from, int to, BiConsumer<Bytes, Bytes> action) {
        if (to - from == size()) {
            forEach(action);
        } else {
            IntStream.range(from, to).mapToObj(this::at).forEach(field -> action.accept(field.name(), field.value()));
        }
    }

    /** Scans as {@link HashIndex#scan} does. A small hash is visited whole. */
    public long scan(long cursor, long count, BiConsumer<Bytes, Bytes> visitor) {
        if (form instanceof View view) {
            return view.whole.scan(cursor, count, view.filtering(visitor));
        }
        if (form instanceof Table table) {
            return table.pairs.scan(cursor, count, pair -> visitor.accept(Table.fieldOf(pair), Table.valueOf(pair)));
        }
        forEach(visitor);
        return 0;
    }

    @Override
    public void prefetch(int count, IntFunction<Bytes> fields) {
        if (form instanceof Table table) {
            table.pairs.prefetch(count, fields);
        }
    }

    @Override
    HashValue viewOf(Unexpired left) {
        return new HashValue(new View(this, left));
    }

    @Override
    Bytes memberAt(int index) {
        return at(index).name();
    }

    @Override
    long memoryUsageOfMembers() {
        if (form instanceof View view) {
            return view.whole.memoryUsageOfMembers();
        }
        return form instanceof Table table ? table.pairs.memoryUsage() : ((Packed) form).pairs.memoryUsage();
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
        return visitor.hash(this);
    }

    @Override
    public <X extends Exception> void accept(VoidVisitor<X> visitor) throws X {
        visitor.hash(this);
    }

    @Override
    public @Nullable PackedValue packed() {
        return form instanceof Packed packed && earliestDeadline() == Deadline.NONE
                ? new PackedValue(PackedValue.Kind.HASH, packed.pairs.asStored())
                : null;
    }

    @Override
    public String typeName() {
        return "hash";
    }

    @Override
    public String encoding() {
        if ((form instanceof View view ? view.whole.form : form) instanceof Table) {
            return "hashtable";
        }
        return earliestDeadline() == Deadline.NONE ? "listpack" : "listpackex";
    }

    @Override
    public HashValue copy() {
        HashValue copy = new HashValue();
        forEach((field, value) -> {
            copy.put(field, value);
            copy.setDeadline(field, deadlineOf(field));
        });
        return copy;
    }

    private sealed interface Form {
        int size();

        Optional<Bytes> get(Bytes field);

        boolean put(Bytes field, Bytes value);

        boolean remove(Bytes field);

        Field at(int index);

        void forEach(BiConsumer<Bytes, Bytes> action);
    }

    private record Packed(Listpack pairs) implements Form {
        boolean hasRoomFor(Bytes field, Bytes value) {
            return ListpackLimits.fits(field)
                    && ListpackLimits.fits(value)
                    && (size() < ListpackLimits.MAX_HASH_FIELDS || pairs.find(field, 2) >= 0);
        }

        Table toTable() {
            Table table = new Table(new Dictionary(Table::fieldOf));
            forEach(table::put);
            return table;
        }

        @Override
        public int size() {
            return pairs.size() / 2;
        }

        @Override
        public Optional<Bytes> get(Bytes field) {
            int position = pairs.find(field, 2);
            return position < 0 ? Optional.empty() : Optional.of(pairs.get(pairs.next(position)));
        }

        @Override
        public boolean put(Bytes field, Bytes value) {
            int position = pairs.find(field, 2);
            if (position < 0) {
                pairs.ensureRoom(Listpack.maxSizeOf(field) + Listpack.maxSizeOf(value));
                pairs.add(field).add(value);
            } else {
                pairs.set(pairs.next(position), value);
            }
            return position < 0;
        }

        @Override
        public boolean remove(Bytes field) {
            int position = pairs.find(field, 2);
            if (position >= 0) {
                pairs.remove(position, 2);
            }
            return position >= 0;
        }

        @Override
        public Field at(int index) {
            int position = pairs.positionOf(2 * index);
            return new Field(pairs.get(position), pairs.get(pairs.next(position)));
        }

        @Override
        public void forEach(BiConsumer<Bytes, Bytes> action) {
            pairs.forEachPair(action);
        }
    }

    // A pair is one array that never changes: length of the field (u32) | field | value
    private record Table(Dictionary pairs) implements Form {
        static Bytes fieldOf(byte[] pair) {
            return Bytes.wrap(pair, Integer.BYTES, LittleEndian.getInt(pair, 0));
        }

        static Bytes valueOf(byte[] pair) {
            int start = Integer.BYTES + LittleEndian.getInt(pair, 0);
            return Bytes.wrap(pair, start, pair.length - start);
        }

        @Override
        public int size() {
            return pairs.size();
        }

        @Override
        public Optional<Bytes> get(Bytes field) {
            return Optional.ofNullable(pairs.get(field)).map(Table::valueOf);
        }

        @Override
        public boolean put(Bytes field, Bytes value) {
            byte[] pair = new byte[Integer.BYTES + field.length() + value.length()];
            LittleEndian.putInt(pair, 0, field.length());
            field.copyTo(pair, Integer.BYTES);
            value.copyTo(pair, Integer.BYTES + field.length());
            return pairs.put(pair);
        }

        @Override
        public boolean remove(Bytes field) {
            return pairs.remove(field) != null;
        }

        @Override
        public Field at(int index) {
            byte[] pair = pairs.at(index);
            return new Field(fieldOf(pair), valueOf(pair));
        }

        @Override
        public void forEach(BiConsumer<Bytes, Bytes> action) {
            pairs.forEach(pair -> action.accept(fieldOf(pair), valueOf(pair)));
        }
    }

    private record View(HashValue whole, Unexpired left) implements Form {
        BiConsumer<Bytes, Bytes> filtering(BiConsumer<Bytes, Bytes> action) {
            return (field, value) -> {
                if (!left.hides(field)) {
                    action.accept(field, value);
                }
            };
        }

        @Override
        public int size() {
            return left.size();
        }

        @Override
        public Optional<Bytes> get(Bytes field) {
            return left.hides(field) ? Optional.empty() : whole.get(field);
        }

        @Override
        public boolean put(Bytes field, Bytes value) {
            throw Unexpired.readOnly();
        }

        @Override
        public boolean remove(Bytes field) {
            throw Unexpired.readOnly();
        }

        @Override
        public Field at(int index) {
            return whole.at(left.positionOf(index));
        }

        @Override
        public void forEach(BiConsumer<Bytes, Bytes> action) {
            whole.forEach(filtering(action));
        }
    }
}
