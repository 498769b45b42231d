package dev.thaw.client;

import dev.thaw.resp.RequestLimits;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * What a socket's stream and the engine share: the addresses, and one ordered outbox for replies and pushed messages
 * alike. The engine adds to it and the stream takes from it, each on its own thread.
 */
public final class Connection {
    /** What the stream is to do once it has taken all there is. */
    public enum State {
        OPEN,
        CLOSE,
        ABORT
    }

    private final InetSocketAddress remote;
    private final InetSocketAddress local;
    private final Runnable wakeUp;
    private final Queue<ByteBuffer> outbox = new ConcurrentLinkedQueue<>();
    private final AtomicLong unsentBytes = new AtomicLong();
    private volatile State state = State.OPEN;
    private volatile RequestLimits limits = RequestLimits.BEFORE_LOGIN;
    private volatile boolean waiting;
    private volatile long unparsedBytes;
    private volatile Runnable onSent = () -> {};

    /** {@code wakeUp} tells the stream to look here again, and may be run on any thread. */
    public Connection(InetSocketAddress remote, InetSocketAddress local, Runnable wakeUp) {
        this.remote = remote;
        this.local = local;
        this.wakeUp = wakeUp;
    }

    public InetSocketAddress remote() {
        return remote;
    }

    public InetSocketAddress local() {
        return local;
    }

    /** As {@code 127.0.0.1:50000} or {@code [::1]:50000}. */
    public String remoteText() {
        return textOf(remote);
    }

    public String localText() {
        return textOf(local);
    }

    private static String textOf(InetSocketAddress address) {
        String host = address.getAddress().getHostAddress();
        return (host.contains(":") ? "[" + host.replaceFirst("(^|:)0(:0)+(:|$)", "::") + "]" : host) + ":"
                + address.getPort();
    }

    /** Nothing is added after the state leaves OPEN, so read it first and then {@link #take()}. */
    public State state() {
        return state;
    }

    /** The bytes still count as unsent until {@link #sent} is told of them. */
    public @Nullable ByteBuffer take() {
        return outbox.poll();
    }

    public void sent(long count) {
        unsentBytes.addAndGet(-count);
        onSent.run();
    }

    /** Has an action run, on the stream's thread, whenever bytes have gone out, so that a sender can pace itself. */
    public void onSent(Runnable action) {
        onSent = action;
    }

    /** How large the next request may be. */
    public RequestLimits limits() {
        return limits;
    }

    /** Whether requests that were accepted have yet to run. */
    public boolean isWaiting() {
        return waiting;
    }

    /** What the stream holds of a request that is not yet whole. */
    public void setUnparsedBytes(long count) {
        unparsedBytes = count;
    }

    long unparsedBytes() {
        return unparsedBytes;
    }

    void updateReadLimits(RequestLimits limits, boolean waiting) {
        boolean hasCaughtUp = this.waiting && !waiting;
        this.limits = limits;
        this.waiting = waiting;
        if (hasCaughtUp) {
            wakeUp(); // A primary's requests get no replies, so nothing else would tell its link to read on.
        }
    }

    public boolean hasOutput() {
        return !outbox.isEmpty();
    }

    public long unsentBytes() {
        return unsentBytes.get();
    }

    void add(ByteBuffer bytes) {
        unsentBytes.addAndGet(bytes.remaining());
        outbox.add(bytes);
    }

    void wakeUp() {
        wakeUp.run();
    }

    /** Ends the connection with nothing more sent. The engine hears of that from the stream, as of any other end. */
    public void abort() {
        end(State.ABORT);
    }

    void end(State how) {
        if (how == State.ABORT) {
            outbox.clear();
        }
        state = how;
        wakeUp();
    }
}
