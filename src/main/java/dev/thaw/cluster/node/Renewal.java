package dev.thaw.cluster.node;

import dev.thaw.cluster.map.Ballot;
import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Identity;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What has come of one attempt to read the map at a quorum.
 *
 * @param map the agreed map, if the attempt found one
 * @param lease until when the node may serve by that map, in the server's nanoseconds
 * @param coordinator the id of the coordinator's node, or empty
 */
public record Renewal(Optional<ClusterMap> map, OptionalLong lease, String coordinator) {
    public static final Renewal FAILED = new Renewal(Optional.empty(), OptionalLong.empty(), "");

    /**
     * The lease counts from the start of the read, and a mere proposal to mark the node failed denies it. So any lease
     * that outlasts a mark at quorum began before that mark.
     */
    public static Renewal of(Ballot read, Identity self, long startedAt, String coordinator) {
        boolean isAdmitted = read.agreed().isPresent() && read.maps().stream().allMatch(map -> map.admits(self));
        return new Renewal(
                read.agreed(),
                isAdmitted ? OptionalLong.of(startedAt + self.lease().toNanos()) : OptionalLong.empty(),
                coordinator);
    }
}
