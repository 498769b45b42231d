package dev.thaw.replication;

import dev.thaw.config.Address;
import java.util.concurrent.ThreadLocalRandom;

/** Tells one link to a primary from another, so that a link which REPLICAOF has replaced cannot reach the data. */
public record LinkId(Address primary, long value) {
    static LinkId random(Address primary) {
        return new LinkId(primary, ThreadLocalRandom.current().nextLong());
    }
}
