package dev.thaw.cluster.control;

/** Too few nodes have answered. A write that ends so may still spread. */
public final class NoQuorumException extends Exception {
    private static final long serialVersionUID = 1L;

    public NoQuorumException() {
        super(null, null, false, false);
    }
}
