package dev.thaw.engine;

import java.util.concurrent.ThreadLocalRandom;

/** Tells one load from another, so that a loader which was given up cannot reach a later load. */
public record LoadId(long value) {
    public static LoadId random() {
        return new LoadId(ThreadLocalRandom.current().nextLong());
    }
}
