package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import java.util.function.Supplier;

/** A kind of value that a command can ask for, and how one starts out. */
public record Type<V extends Value>(Class<V> javaClass, Supplier<V> empty) {
    public static final Type<StringValue> STRING = new Type<>(StringValue.class, () -> new StringValue(Bytes.EMPTY));
    public static final Type<ListValue> LIST = new Type<>(ListValue.class, ListValue::new);
    public static final Type<SetValue> SET = new Type<>(SetValue.class, SetValue::new);
    public static final Type<HashValue> HASH = new Type<>(HashValue.class, HashValue::new);
    public static final Type<SortedSetValue> ZSET = new Type<>(SortedSetValue.class, SortedSetValue::new);
    public static final Type<StreamValue> STREAM = new Type<>(StreamValue.class, StreamValue::new);
}
