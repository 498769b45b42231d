package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A kind of value that a command can ask for, and how one starts out. */
public record Type<V extends Value>(Class<V> javaClass, LongFunction<V> factory, Decoder<V> decoder) {
    /** Makes a value of this type from the form in which it was loaded. */
    public interface Decoder<V> {
        /** Null if the value is of another type. */
        @Nullable
        V decode(OpaqueValue stored, MemoryBudget budget);
    }

    public static final Type<StringValue> STRING = new Type<>(StringValue.class, size -> new StringValue(Bytes.EMPTY));
    public static final Type<ListValue> LIST = new Type<>(ListValue.class, size -> new ListValue());
    public static final Type<SetValue> SET = new Type<>(SetValue.class, SetValue::expecting);
    public static final Type<HashValue> HASH = new Type<>(HashValue.class, HashValue::expecting);
    public static final Type<SortedSetValue> ZSET = new Type<>(SortedSetValue.class, SortedSetValue::expecting);
    public static final Type<StreamValue> STREAM = new Type<>(StreamValue.class, size -> new StreamValue());

    private Type(Class<V> javaClass, LongFunction<V> factory) {
        this(javaClass, factory, (stored, budget) -> null);
    }

    /** An empty value in the encoding that suits this many members. It reserves no memory for them. */
    public V expecting(long members) {
        return factory.apply(members);
    }

    public Supplier<V> empty() {
        return () -> expecting(0);
    }
}
