package dev.thaw.command.client;

import dev.thaw.resp.Request;
import java.util.ArrayList;
import java.util.List;

/** The requests that a client has queued since MULTI. */
public final class Transaction {
    private List<Request> queued = List.of();
    private long weight;
    private boolean open;
    private boolean spoiled;
    private boolean mayWrite;
    private boolean needsMemory;

    public void begin() {
        queued = new ArrayList<>();
        open = true;
    }

    public boolean isOpen() {
        return open;
    }

    public void add(Request request, boolean writes, boolean grows) {
        queued.add(request);
        weight += request.weight();
        mayWrite |= writes;
        needsMemory |= grows;
    }

    /** A request was refused, so none may run. */
    public void spoil() {
        spoiled = open;
    }

    public boolean isSpoiled() {
        return spoiled;
    }

    public boolean mayWrite() {
        return mayWrite;
    }

    public boolean needsMemory() {
        return needsMemory;
    }

    public int size() {
        return queued.size();
    }

    public long weight() {
        return weight;
    }

    /** Ends the transaction, and hands over what it held. */
    public List<Request> end() {
        List<Request> requests = queued;
        queued = List.of();
        weight = 0;
        open = false;
        spoiled = false;
        mayWrite = false;
        needsMemory = false;
        return requests;
    }
}
