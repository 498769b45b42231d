package dev.thaw.lua;

import static dev.thaw.lua.Nil.NIL;

import java.util.Arrays;

/**
 * The keys of a table that are not in its array: a scatter table with chains inside it, in which a key that is in its
 * home slot never moves. It places keys where Lua 5.1 does, because that is the order of {@code pairs}, and so of the
 * JSON and MessagePack that scripts store.
 */
final class HashPart {
    static final int NONE = -1;
    static final HashPart EMPTY = new HashPart(0);

    private final Object[] keys;
    private final Object[] values;
    private final int[] links;
    private int unusedBelow;

    HashPart(int count) {
        int size = count <= 1 ? count : Integer.highestOneBit(count - 1) * 2;
        keys = new Object[size];
        values = new Object[size];
        links = new int[size];
        Arrays.fill(keys, NIL);
        Arrays.fill(values, NIL);
        Arrays.fill(links, NONE);
        unusedBelow = size;
    }

    static int hashOf(String key) {
        int hash = key.length();
        for (int i = key.length() - 1; i >= 0; i--) {
            hash ^= (hash << 5) + (hash >>> 2) + key.charAt(i);
        }
        return hash;
    }

    int size() {
        return keys.length;
    }

    Object keyAt(int slot) {
        return keys[slot];
    }

    Object valueAt(int slot) {
        return slot == NONE ? NIL : values[slot];
    }

    void setValue(int slot, Object value) {
        values[slot] = value;
    }

    /** The slot of a key. A key whose value has been set to nil is still found, so that a traversal can go on from it. */
    int find(Object key) {
        return size() == 0 ? NONE : follow(homeOf(key), key);
    }

    int find(String key, int hash) {
        return size() == 0 ? NONE : follow(hash & (size() - 1), key);
    }

    /** Gives a new key a slot, or returns {@link #NONE} if there is no room. */
    int add(Object key) {
        if (size() == 0) {
            return NONE;
        }
        int slot = homeOf(key);
        if (values[slot] != NIL) {
            int spare = takeUnused();
            if (spare == NONE) {
                return NONE;
            }
            int occupantsHome = homeOf(keys[slot]);
            if (occupantsHome == slot) {
                links[spare] = links[slot];
                links[slot] = spare;
                slot = spare;
            } else {
                evict(slot, occupantsHome, spare);
            }
        }
        keys[slot] = key;
        return slot;
    }

    private void evict(int slot, int chainStart, int spare) {
        int before = chainStart;
        while (links[before] != slot) {
            before = links[before];
        }
        links[before] = spare;
        keys[spare] = keys[slot];
        values[spare] = values[slot];
        links[spare] = links[slot];
        links[slot] = NONE;
    }

    private int follow(int home, Object key) {
        int slot = home;
        while (slot != NONE && !Values.rawEquals(key, keys[slot])) {
            slot = links[slot];
        }
        return slot;
    }

    private int takeUnused() {
        while (unusedBelow > 0) {
            if (keys[--unusedBelow] == NIL) {
                return unusedBelow;
            }
        }
        return NONE;
    }

    private int homeOf(Object key) {
        if (key instanceof Double number) {
            long bits = Double.doubleToRawLongBits(number + 0.0);
            return Integer.remainderUnsigned((int) bits + (int) (bits >>> 32), (size() - 1) | 1);
        }
        int hash = key instanceof String text
                ? hashOf(text)
                : key instanceof Boolean truth ? (truth ? 1 : 0) : key.hashCode();
        return hash & (size() - 1);
    }
}
