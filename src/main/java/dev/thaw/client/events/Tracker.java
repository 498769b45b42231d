package dev.thaw.client.events;

import java.util.Set;

/** How one client wants to be told that its cache is out of date. */
public final class Tracker {
    public enum Option {
        BCAST,
        OPTIN,
        OPTOUT,
        NOLOOP
    }

    private final Set<Option> options;
    private final long redirect;
    private boolean redirectBroken;

    // CLIENT CACHING lasts for the request that sent it and the next.
    private int requestsExcepted;

    /** @param redirect the id of the client that gets the messages, or 0 for this one */
    public Tracker(Set<Option> options, long redirect) {
        this.options = options;
        this.redirect = redirect;
    }

    public boolean has(Option option) {
        return options.contains(option);
    }

    public long redirect() {
        return redirect;
    }

    public boolean isRedirectBroken() {
        return redirectBroken;
    }

    /** Makes the next request, or transaction, an exception to OPTIN or OPTOUT. */
    public void exceptNextRequest() {
        requestsExcepted = 2;
    }

    public boolean isExcepted() {
        return requestsExcepted > 0;
    }

    public void endRequest() {
        requestsExcepted = Math.max(0, requestsExcepted - 1);
    }

    boolean remembersReads() {
        return !has(Option.BCAST) && (has(Option.OPTIN) ? isExcepted() : !has(Option.OPTOUT) || !isExcepted());
    }

    void markRedirectBroken() {
        redirectBroken = true;
    }
}
