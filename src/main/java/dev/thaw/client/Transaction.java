package dev.thaw.client;

import dev.thaw.resp.Request;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The requests that a client has queued since MULTI. */
public final class Transaction {
    /** What EXEC takes on from the commands that it is to run. */
    public enum Trait {
        WRITES,
        MAY_WRITE,
        NEEDS_MEMORY,
        RUNS_SCRIPTS
    }

    private List<Request> queued = List.of();
    private long weight;
    private boolean open;
    private boolean dirty;
    private final Set<Trait> traits = EnumSet.noneOf(Trait.class);

    public void begin() {
        queued = new ArrayList<>();
        open = true;
    }

    public boolean isOpen() {
        return open;
    }

    public void add(Request request, Set<Trait> added) {
        queued.add(request);
        weight += request.weight();
        traits.addAll(added);
    }

    /** A request was refused, so none may run. */
    public void markDirty() {
        dirty = open;
    }

    public boolean isDirty() {
        return dirty;
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    public int size() {
        return queued.size();
    }

    public long weight() {
        return weight;
    }

    public List<Request> queued() {
        return Collections.unmodifiableList(queued);
    }

    /** Ends the transaction, and hands over what it held. */
    public List<Request> end() {
        List<Request> requests = queued;
        queued = List.of();
        weight = 0;
        open = false;
        dirty = false;
        traits.clear();
        return requests;
    }
}
