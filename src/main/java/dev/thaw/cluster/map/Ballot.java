package dev.thaw.cluster.map;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The value that the nodes replicate. Of two, the one with the higher stamp wins.
 *
 * @param stamp the coordinator's term, and below it a count of that term's writes. It is never a time
 * @param agreed the only map that a node may act on
 * @param proposed its successor, while that may not have reached a quorum
 */
public record Ballot(long stamp, Optional<ClusterMap> agreed, Optional<ClusterMap> proposed) {
    public static final Ballot NONE = new Ballot(0, Optional.empty(), Optional.empty());

    public List<ClusterMap> maps() {
        return Stream.concat(agreed.stream(), proposed.stream()).toList();
    }

    public Optional<String> clusterId() {
        return agreed.or(this::proposed).map(ClusterMap::id);
    }
}
