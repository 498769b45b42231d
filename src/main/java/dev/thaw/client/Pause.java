package dev.thaw.client;

/** What CLIENT PAUSE or a failover holds back, and until when. Of two pauses, the stricter kind and the later end apply. */
public final class Pause {
    private boolean set;
    private boolean all;
    private long until;
    private boolean failingOver;

    public void extend(long now, long nanos, boolean holdsAll) {
        boolean running = isRunning(now);
        all = holdsAll || (running && all);
        until = running && until - now > nanos ? until : now + nanos;
        set = true;
    }

    public void end() {
        set = false;
    }

    /** A failover holds writes back for as long as it lasts, whatever CLIENT UNPAUSE says. */
    public void setFailingOver(boolean failingOver) {
        this.failingOver = failingOver;
    }

    /** Whether there may be a pause. This spares the usual request a reading of the clock. */
    public boolean isSet() {
        return set || failingOver;
    }

    public boolean holdsWrites(long now) {
        return isRunning(now) || failingOver;
    }

    public boolean holdsAll(long now) {
        return isRunning(now) && all;
    }

    private boolean isRunning(long now) {
        set &= now - until < 0;
        return set;
    }
}
