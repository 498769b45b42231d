package dev.thaw.keyspace;

/**
 * What happened to a key, by the class and name of its keyspace notification. One with no name is not published.
 *
 * @param touches whether it breaks a WATCH and outdates clients' caches
 * @param counts whether it is a change that saving would keep
 */
public record KeyEvent(char category, String name, boolean touches, boolean counts) {
    public static final KeyEvent DEL = generic("del");
    public static final KeyEvent EXPIRE = generic("expire");
    public static final KeyEvent PERSIST = generic("persist");
    public static final KeyEvent EXPIRED = new KeyEvent('x', "expired", true, false);
    public static final KeyEvent EVICTED = new KeyEvent('e', "evicted", true, false);

    /** A value has cached something that was computed from it, as a HyperLogLog does its cardinality. */
    public static final KeyEvent CACHED = new KeyEvent('$', "", true, false);

    static final KeyEvent FIELDS_EXPIRED = new KeyEvent('h', "hexpired", true, false);
    static final KeyEvent MEMBERS_EXPIRED = new KeyEvent('s', "sexpired", true, false);
    static final KeyEvent EMPTIED = new KeyEvent('g', "del", false, false);
    static final KeyEvent NEW = new KeyEvent('n', "new", false, false);
    public static final KeyEvent MISS = new KeyEvent('m', "keymiss", false, false);
    static final KeyEvent REPAIRED = generic("");

    public static KeyEvent generic(String name) {
        return change('g', name);
    }

    public static KeyEvent string(String name) {
        return change('$', name);
    }

    public static KeyEvent list(String name) {
        return change('l', name);
    }

    public static KeyEvent set(String name) {
        return change('s', name);
    }

    public static KeyEvent hash(String name) {
        return change('h', name);
    }

    public static KeyEvent sortedSet(String name) {
        return change('z', name);
    }

    public static KeyEvent stream(String name) {
        return change('t', name);
    }

    public static KeyEvent array(String name) {
        return change('a', name);
    }

    public static KeyEvent module(String name) {
        return change('d', name);
    }

    /** A change to a stream's consumer groups or its last id, which leaves its entries alone. */
    public static KeyEvent streamState(String name) {
        return new KeyEvent('t', name, false, true);
    }

    /** This event, not counted as a change for save points, because it is the second half of one that is. */
    public KeyEvent uncounted() {
        return new KeyEvent(category, name, touches, false);
    }

    private static KeyEvent change(char category, String name) {
        return new KeyEvent(category, name, true, true);
    }
}
