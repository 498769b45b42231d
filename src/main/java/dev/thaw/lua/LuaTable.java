package dev.thaw.lua;

import static dev.thaw.lua.Nil.NIL;

import dev.thaw.memory.MemoryBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A table, with no metamethods and no protection: {@link Operators} adds those. Keys 1 to n lie in an array. */
public final class LuaTable {
    /** A string key that is hashed once and used often. */
    public record Name(String text, int hash) {
        public static Name of(String text) {
            return new Name(text, HashPart.hashOf(text));
        }
    }

    private Object[] array;
    private HashPart hash;
    private @Nullable LuaTable metatable;
    private boolean readOnly;

    public LuaTable() {
        this(new Object[0], 0);
    }

    /** Takes over the values of the keys from 1 on, and makes room for some other keys. */
    public LuaTable(Object[] array, int otherKeys) {
        this.array = array;
        this.hash = otherKeys == 0 ? HashPart.EMPTY : new HashPart(otherKeys);
    }

    public static LuaTable of(String key, Object value) {
        return new LuaTable(new Object[0], 1).set(key, value);
    }

    public @Nullable LuaTable metatable() {
        return metatable;
    }

    public LuaTable setMetatable(@Nullable LuaTable metatable) {
        this.metatable = metatable;
        return this;
    }

    public boolean isReadOnly() {
        return readOnly;
    }

    /** Makes this table, its metatable and every table in them read-only to scripts. */
    public LuaTable freeze() {
        if (!readOnly) {
            readOnly = true;
            forEach((key, value) -> {
                if (value instanceof LuaTable inner) {
                    inner.freeze();
                }
            });
            if (metatable != null) {
                metatable.freeze();
            }
        }
        return this;
    }

    public Object get(Object key) {
        int index = indexOf(key);
        return index > 0 && index <= array.length ? array[index - 1] : hash.valueAt(hash.find(key));
    }

    public Object get(Name name) {
        return hash.valueAt(hash.find(name.text, name.hash));
    }

    public Object at(int index) {
        return index > 0 && index <= array.length ? array[index - 1] : get((Object) (double) index);
    }

    /**
     * Sets a key without asking a memory budget, for a table that is known to be small or whose memory is reserved
     * already.
     */
    public LuaTable set(Object key, Object value) {
        return set(key, value, MemoryBudget.UNLIMITED);
    }

    /** The key must be neither nil nor NaN. If the budget refuses the table room to grow, the table stays as it was. */
    public LuaTable set(Object key, Object value, MemoryBudget budget) {
        int index = indexOf(key);
        if (index > 0 && index <= array.length) {
            array[index - 1] = value;
            return this;
        }
        int slot = hash.find(key);
        slot = slot == HashPart.NONE ? hash.add(key) : slot;
        if (slot == HashPart.NONE) {
            regrow(key, budget);
            return set(key, value);
        }
        hash.setValue(slot, value);
        return this;
    }

    public void setAt(int index, Object value, MemoryBudget budget) {
        if (index > 0 && index <= array.length) {
            array[index - 1] = value;
        } else {
            set((double) index, value, budget);
        }
    }

    /** Makes the array at least this long. */
    public void extendArray(int length, MemoryBudget budget) {
        if (length > array.length) {
            resize(length, hash.size(), budget);
        }
    }

    /** The result of {@code #}, which is a border: a key with a value, or 0, whose successor has none. */
    public int length() {
        long present = 0;
        long absent = array.length;
        if (absent == 0 || array[array.length - 1] != NIL) {
            present = absent++;
            while (hash.size() > 0 && absent < Integer.MAX_VALUE && at((int) absent) != NIL) {
                present = absent;
                absent = Math.min(2 * absent, Integer.MAX_VALUE);
            }
        }
        while (absent - present > 1) {
            int middle = (int) ((present + absent) / 2);
            if (at(middle) == NIL) {
                absent = middle;
            } else {
                present = middle;
            }
        }
        return (int) present;
    }

    /** The key and value after this key, or a lone nil at the end. Null if the table has never had the key. */
    public Object @Nullable [] next(Object key) {
        int place = indexOf(key);
        if (key != NIL && (place == 0 || place > array.length)) {
            int slot = hash.find(key);
            if (slot == HashPart.NONE) {
                return null;
            }
            place = array.length + slot + 1;
        }
        for (; place < array.length + hash.size(); place++) {
            if (valueAtPlace(place) != NIL) {
                return Values.of(keyAtPlace(place), valueAtPlace(place));
            }
        }
        return Values.of(NIL);
    }

    public void forEach(BiConsumer<Object, Object> action) {
        for (int place = 0; place < array.length + hash.size(); place++) {
            if (valueAtPlace(place) != NIL) {
                action.accept(keyAtPlace(place), valueAtPlace(place));
            }
        }
    }

    public List<Object> keys(MemoryBudget budget) {
        int places = array.length + hash.size();
        // Listing the keys of the array part allocates a boxed number for each.
        budget.reserve(MemoryUsage.ofList(places) + 2L * Double.BYTES * array.length);
        List<Object> keys = new ArrayList<>(places);
        forEach((key, value) -> keys.add(key));
        return keys;
    }

    /** The key as a positive integer, or 0 if it is none. */
    public static int indexOf(Object key) {
        return key instanceof Double number && number > 0 && number == number.intValue() ? number.intValue() : 0;
    }

    private Object keyAtPlace(int place) {
        return place < array.length ? (Object) (place + 1.0) : hash.keyAt(place - array.length);
    }

    private Object valueAtPlace(int place) {
        return place < array.length ? array[place] : hash.valueAt(place - array.length);
    }

    /** Resizes both parts for a new key. The array becomes the largest power of two that would be more than half full. */
    private void regrow(Object newKey, MemoryBudget budget) {
        // Counts the keys by the bit length of (index - 1). Keys that are not positive integers go under 32.
        int[] counts = new int[Integer.SIZE + 1];
        BiConsumer<Object, Object> count =
                (key, value) -> counts[Integer.SIZE - Integer.numberOfLeadingZeros(indexOf(key) - 1)]++;
        forEach(count);
        count.accept(newKey, NIL);
        int length = 0;
        int inArray = 0;
        for (int bits = 0, upToHere = 0; bits < 30; bits++) {
            upToHere += counts[bits];
            if (upToHere > (1 << bits) / 2) {
                length = 1 << bits;
                inArray = upToHere;
            }
        }
        resize(length, Arrays.stream(counts).sum() - inArray, budget);
    }

    private void resize(int length, int otherKeys, MemoryBudget budget) {
        budget.reserve(MemoryUsage.ofTable(length, otherKeys));
        Object[] oldArray = array;
        HashPart oldHash = hash;
        array = Arrays.copyOf(oldArray, length);
        Arrays.fill(array, Math.min(length, oldArray.length), length, NIL);
        hash = otherKeys == 0 ? HashPart.EMPTY : new HashPart(otherKeys);
        for (int i = length; i < oldArray.length; i++) {
            if (oldArray[i] != NIL) {
                set(i + 1.0, oldArray[i]);
            }
        }
        for (int slot = oldHash.size() - 1; slot >= 0; slot--) {
            if (oldHash.valueAt(slot) != NIL) {
                set(oldHash.keyAt(slot), oldHash.valueAt(slot));
            }
        }
    }
}
