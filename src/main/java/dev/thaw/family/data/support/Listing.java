package dev.thaw.family.data.support;

import dev.thaw.bytes.Bytes;
import dev.thaw.resp.ReplyWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;

/**
 * Elements that must be counted before they are written, and whose number only a walk can tell. A few are kept from
 * that walk; more are walked again, so they cost no memory. The walk must give the same elements each time.
 */
public final class Listing<T> {
    private static final long MAX_KEPT_BYTES = 512 * 1024;
    private static final long BYTES_PER_ELEMENT = 96;

    private final Consumer<Consumer<T>> walk;
    private final List<T> kept = new ArrayList<>();
    private long size;
    private long bytes;

    private Listing(Consumer<Consumer<T>> walk, ToLongFunction<T> copiedBytes) {
        this.walk = walk;
        walk.accept(element -> {
            size++;
            bytes += BYTES_PER_ELEMENT + copiedBytes.applyAsLong(element);
            if (bytes <= MAX_KEPT_BYTES) {
                kept.add(element);
            }
        });
    }

    /** A listing of elements that are small, or only refer to stored data. */
    public static <T> Listing<T> of(Consumer<Consumer<T>> walk) {
        return new Listing<>(walk, element -> 0);
    }

    /** A listing of strings, which may be copies and so count with their lengths. */
    public static Listing<Bytes> ofBytes(Consumer<Consumer<Bytes>> walk) {
        return new Listing<>(walk, Bytes::length);
    }

    public long size() {
        return size;
    }

    /** The heap that it holds on to, for a command that keeps many listings at once. */
    public long memoryUsage() {
        return Math.min(bytes, MAX_KEPT_BYTES);
    }

    public void forEach(Consumer<T> action) {
        if (kept.size() == size) {
            kept.forEach(action);
        } else {
            walk.accept(action);
        }
    }

    /** Replies with an array, in which the writer gives one value for each element. */
    public void reply(ReplyWriter reply, Consumer<T> writer) {
        reply.array(size);
        forEach(writer);
    }
}
