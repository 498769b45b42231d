package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.packed.IntSet;
import dev.thaw.packed.Listpack;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A set: an intset while it holds few integers, a listpack while it holds few short strings, then a table. */
public final class SetValue extends ExpiringMembers {
    private Form form;

    public SetValue() {
        this(new Numbers(new IntSet()));
    }

    private SetValue(Form form) {
        this.form = form;
    }

    static SetValue of(Listpack checked) {
        return new SetValue(new Packed(checked));
    }

    static SetValue expecting(long members) {
        return members > ListpackLimits.MAX_INTEGERS ? new SetValue(new Table()) : new SetValue();
    }

    /** Takes over an intset from a snapshot. */
    public static SetValue adopt(IntSet members) {
        Form form = new Numbers(members);
        return new SetValue(members.size() <= ListpackLimits.MAX_INTEGERS ? form : form.copyInto(new Table()));
    }

    /** Checks and takes over a listpack from a snapshot. */
    public static SetValue adopt(Listpack members) {
        ListpackLimits.requireDistinct(members, 1);
        Form form = new Packed(members);
        return new SetValue(
                ListpackLimits.canKeep(members, ListpackLimits.MAX_MEMBERS) ? form : form.copyInto(new Table()));
    }

    @Override
    public int size() {
        return form.size();
    }

    @Override
    public boolean contains(Bytes member) {
        return form.contains(member);
    }

    @Override
    public void prefetch(int count, IntFunction<Bytes> members) {
        if (form instanceof Table table) {
            table.members.prefetch(count, members);
        }
    }

    public boolean add(Bytes member) {
        if (!form.hasRoomFor(member)) {
            if (form.contains(member)) {
                return false;
            }
            boolean small = size() < ListpackLimits.MAX_MEMBERS && ListpackLimits.fits(member);
            form = form.copyInto(small ? new Packed(new Listpack()) : new Table());
        }
        return form.add(member);
    }

    @Override
    boolean removeMember(Bytes member) {
        return form.remove(member);
    }

    /** The member at an index. A removal leaves the members at lower indexes where they are. */
    public Bytes at(int index) {
        return form.at(index);
    }

    public void forEach(Consumer<Bytes> action) {
        form.forEach(action);
    }

    @Override
    public void forEach(int from, int to, BiConsumer<Bytes, Bytes> action) {
        if (to - from == size()) {
            forEach(member -> action.accept(member, Bytes.EMPTY));
        } else {
            IntStream.range(from, to).forEach(index -> action.accept(at(index), Bytes.EMPTY));
        }
    }

    public Stream<Bytes> members() {
        if (form instanceof Packed) { // A listpack has no quick way to an index.
            Stream.Builder<Bytes> members = Stream.builder();
            forEach(members);
            return members.build();
        }
        return IntStream.range(0, size()).mapToObj(form::at);
    }

    /** Scans as {@link HashIndex#scan} does. A small set is visited whole. */
    public long scan(long cursor, long count, Consumer<Bytes> visitor) {
        if (form instanceof View view) {
            return view.whole.scan(cursor, count, view.filtering(visitor));
        }
        if (form instanceof Table table) {
            return table.members.scan(cursor, count, member -> visitor.accept(Bytes.wrap(member)));
        }
        forEach(visitor);
        return 0;
    }

    @Override
    SetValue viewOf(Unexpired left) {
        return new SetValue(new View(this, left));
    }

    @Override
    Bytes memberAt(int index) {
        return at(index);
    }

    @Override
    long memoryUsageOfMembers() {
        if (form instanceof View view) {
            return view.whole.memoryUsageOfMembers();
        }
        if (form instanceof Numbers numbers) {
            return 32L + numbers.members.serialize().length();
        }
        return form instanceof Table table ? table.members.memoryUsage() : ((Packed) form).members.memoryUsage();
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
        return visitor.set(this);
    }

    @Override
    public <X extends Exception> void accept(VoidVisitor<X> visitor) throws X {
        visitor.set(this);
    }

    @Override
    public @Nullable PackedValue packed() {
        if (earliestDeadline() != Deadline.NONE) {
            return null;
        }
        if (form instanceof Numbers numbers) {
            return new PackedValue(PackedValue.Kind.INTSET, numbers.members.serialize());
        }
        return form instanceof Packed packed ? new PackedValue(PackedValue.Kind.SET, packed.members.asStored()) : null;
    }

    @Override
    public String typeName() {
        return "set";
    }

    @Override
    public String encoding() {
        if (form instanceof View view) {
            return view.whole.encoding();
        }
        return form instanceof Numbers ? "intset" : form instanceof Packed ? "listpack" : "hashtable";
    }

    @Override
    public SetValue copy() {
        SetValue copy =
                form instanceof Packed packed ? new SetValue(new Packed(packed.members.copy())) : new SetValue();
        forEach(member -> {
            copy.add(member);
            copy.setDeadline(member, deadlineOf(member));
        });
        return copy;
    }

    private sealed interface Form {
        int size();

        boolean hasRoomFor(Bytes member);

        boolean contains(Bytes member);

        boolean add(Bytes member);

        boolean remove(Bytes member);

        Bytes at(int index);

        default void forEach(Consumer<Bytes> action) {
            for (int i = 0; i < size(); i++) {
                action.accept(at(i));
            }
        }

        default Form copyInto(Form target) {
            forEach(target::add);
            return target;
        }
    }

    private record Numbers(IntSet members) implements Form {
        @Override
        public int size() {
            return members.size();
        }

        @Override
        public boolean hasRoomFor(Bytes member) {
            return size() < ListpackLimits.MAX_INTEGERS
                    && Integers.parse(member).isPresent();
        }

        @Override
        public boolean contains(Bytes member) {
            OptionalLong number = Integers.parse(member);
            return number.isPresent() && members.contains(number.getAsLong());
        }

        @Override
        public boolean add(Bytes member) {
            return members.add(Integers.parse(member).orElseThrow());
        }

        @Override
        public boolean remove(Bytes member) {
            OptionalLong number = Integers.parse(member);
            return number.isPresent() && members.remove(number.getAsLong());
        }

        @Override
        public Bytes at(int index) {
            return Bytes.of(members.get(index));
        }
    }

    private record Packed(Listpack members) implements Form {
        @Override
        public int size() {
            return members.size();
        }

        @Override
        public boolean hasRoomFor(Bytes member) {
            return size() < ListpackLimits.MAX_MEMBERS && ListpackLimits.fits(member);
        }

        @Override
        public boolean contains(Bytes member) {
            return members.find(member, 1) >= 0;
        }

        @Override
        public boolean add(Bytes member) {
            boolean absent = !contains(member);
            if (absent) {
                members.add(member);
            }
            return absent;
        }

        @Override
        public boolean remove(Bytes member) {
            int position = members.find(member, 1);
            if (position >= 0) {
                members.remove(position, 1);
            }
            return position >= 0;
        }

        @Override
        public Bytes at(int index) {
            return members.get(members.positionOf(index));
        }

        @Override
        public void forEach(Consumer<Bytes> action) {
            members.forEach(action);
        }
    }

    private record Table(Dictionary members) implements Form {
        Table() {
            this(new Dictionary(Bytes::wrap));
        }

        @Override
        public int size() {
            return members.size();
        }

        @Override
        public boolean hasRoomFor(Bytes member) {
            return true;
        }

        @Override
        public boolean contains(Bytes member) {
            return members.get(member) != null;
        }

        @Override
        public boolean add(Bytes member) {
            return members.add(member.toSharedArray());
        }

        @Override
        public boolean remove(Bytes member) {
            return members.remove(member) != null;
        }

        @Override
        public Bytes at(int index) {
            return Bytes.wrap(members.at(index));
        }
    }

    private record View(SetValue whole, Unexpired left) implements Form {
        Consumer<Bytes> filtering(Consumer<Bytes> action) {
            return member -> {
                if (!left.hides(member)) {
                    action.accept(member);
                }
            };
        }

        @Override
        public int size() {
            return left.size();
        }

        @Override
        public boolean hasRoomFor(Bytes member) {
            throw Unexpired.readOnly();
        }

        @Override
        public boolean contains(Bytes member) {
            return !left.hides(member) && whole.contains(member);
        }

        @Override
        public boolean add(Bytes member) {
            throw Unexpired.readOnly();
        }

        @Override
        public boolean remove(Bytes member) {
            throw Unexpired.readOnly();
        }

        @Override
        public Bytes at(int index) {
            return whole.at(left.positionOf(index));
        }

        @Override
        public void forEach(Consumer<Bytes> action) {
            whole.forEach(filtering(action));
        }
    }
}
