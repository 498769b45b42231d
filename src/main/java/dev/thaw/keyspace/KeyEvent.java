package dev.thaw.keyspace;

/** What happened to a key, by the name and class of its keyspace notification. */
public record KeyEvent(char category, String name) {
    public static final KeyEvent DEL = generic("del");
    public static final KeyEvent EXPIRE = generic("expire");
    public static final KeyEvent PERSIST = generic("persist");
    public static final KeyEvent EXPIRED = new KeyEvent('x', "expired");

    public static KeyEvent generic(String name) {
        return new KeyEvent('g', name);
    }

    public static KeyEvent string(String name) {
        return new KeyEvent('$', name);
    }

    public static KeyEvent set(String name) {
        return new KeyEvent('s', name);
    }

    public static KeyEvent hash(String name) {
        return new KeyEvent('h', name);
    }
}
