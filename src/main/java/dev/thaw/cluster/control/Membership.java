package dev.thaw.cluster.control;

import dev.thaw.cluster.map.Ballot;
import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Identity;
import dev.thaw.config.Address;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Who is in Pekko's cluster, as one node sees it.
 *
 * @param members all that have finished joining
 * @param departed the processes that have been up and are no longer
 * @param age how long the node itself has been a member
 */
public record Membership(List<Member> members, Set<String> departed, Duration age) {
    /** A node's process. It is not up if it has been downed or is leaving, and may yet answer a read */
    public record Member(String node, String process, Address busAddress, boolean isUp) {}

    public Stream<Member> up() {
        return members.stream().filter(Member::isUp);
    }

    public boolean has(Identity identity) {
        return up().anyMatch(member -> member.process().equals(identity.process()));
    }

    boolean hasNode(String id) {
        return up().anyMatch(member -> member.node().equals(id));
    }

    /**
     * How many members a read or a write must reach, so that any two such sets share a node of the roster: a majority
     * of that, and one more for each member outside it, since any may be among those who answer. With no map it is all.
     */
    int quorumFor(Ballot ballot) {
        return ballot.maps().stream().mapToInt(this::quorumFor).max().orElse(members.size());
    }

    private int quorumFor(ClusterMap map) {
        long inRoster = members.stream()
                .map(Member::node)
                .distinct()
                .filter(id -> map.node(id).isPresent())
                .count();
        return map.nodes().size() / 2 + 1 + (int) (members.size() - inRoster);
    }
}
