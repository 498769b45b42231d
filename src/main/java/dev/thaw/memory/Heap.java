package dev.thaw.memory;

/** The heap that a server lives in. A test gives a small one of its own making. */
public interface Heap {
    /** The JVM's heap, for a server that has the process to itself. */
    static Heap own() {
        return new JvmHeap(false);
    }

    /** The JVM's heap, for a server that is embedded in an application. */
    static Heap shared() {
        return new JvmHeap(true);
    }

    /** The most bytes that the heap can hold. */
    long capacity();

    /** The bytes in use, garbage included. */
    long used();

    /** Whether an application lives here too, so that {@link #used} says nothing about the server. */
    boolean isShared();

    /** Runs a full collection, after which {@link #used} is what is live. Never called on a shared heap. */
    void collect();
}
