package dev.thaw.client;

/** What CLIENT PAUSE holds back, and until when. Of two pauses, the stricter kind and the later end apply. */
public final class Pause {
    private boolean set;
    private boolean all;
    private long until;

    public void extend(long now, long nanos, boolean holdsAll) {
        boolean running = holdsWrites(now);
        all = holdsAll || (running && all);
        until = running && until - now > nanos ? until : now + nanos;
        set = true;
    }

    public void end() {
        set = false;
    }

    /** Whether there may be a pause. This spares the usual request a reading of the clock. */
    public boolean isSet() {
        return set;
    }

    public boolean holdsWrites(long now) {
        set &= now - until < 0;
        return set;
    }

    public boolean holdsAll(long now) {
        return holdsWrites(now) && all;
    }
}
