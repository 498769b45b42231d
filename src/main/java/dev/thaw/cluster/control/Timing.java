package dev.thaw.cluster.control;

import dev.thaw.config.ClusterDirectives;
import dev.thaw.config.Settings;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/** Every interval of a cluster, as a share of cluster-node-timeout. */
public record Timing(Duration nodeTimeout) {
    private static final long LEAST_MILLIS = 1000;

    public static Timing of(Settings settings) {
        return new Timing(Duration.ofMillis(Math.max(LEAST_MILLIS, settings.get(ClusterDirectives.NODE_TIMEOUT))));
    }

    public Duration lease() {
        return nodeTimeout.dividedBy(3);
    }

    /** Between renewals of the lease, and between heartbeats. */
    public Duration renewal() {
        return nodeTimeout.dividedBy(15);
    }

    /** Between looks at the membership, and between rounds of gossip. */
    public Duration step() {
        return Collections.min(List.of(nodeTimeout.dividedBy(60), Duration.ofMillis(250)));
    }

    /** For a quorum to answer, and for a heartbeat that is late. */
    public Duration patience() {
        return nodeTimeout.dividedBy(5);
    }

    /** How long a primary holds its clients' commands for a handover or the end of a move, before that is called off. */
    public Duration longestHold() {
        return Collections.max(List.of(lease(), Duration.ofSeconds(3)));
    }
}
