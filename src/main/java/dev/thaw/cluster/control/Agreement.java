package dev.thaw.cluster.control;

import dev.thaw.cluster.map.Ballot;
import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Node;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * Makes one map follow another, though the registers have no compare-and-set and a former coordinator may wake at any
 * time. It is Disk Paxos: a coordinator writes its term and then reads the ballot, and writes a proposal and then reads
 * the term. So of two rivals, either the later finds the earlier's proposal and adopts it, or the earlier finds the
 * later's term and stands back.
 */
final class Agreement {
    // A stamp is, from the top: 24 bits that count terms, 15 random ones that keep rivals' terms apart, and 24 that
    // count the writes of one term.
    private static final int WRITE_BITS = 24;
    private static final int RANDOM_BITS = 15;

    private final Registers registers;
    private final RandomGenerator random;
    private long term;
    private long writes;

    Agreement(Registers registers, RandomGenerator random) {
        this.registers = registers;
        this.random = random;
    }

    /** The agreed map, once any proposal that was left open has been settled. */
    Optional<ClusterMap> current() throws NoQuorumException {
        Ballot found = registers.readAtQuorum();
        boolean isOwn = found.stamp() >>> WRITE_BITS == term && term != 0;
        if (found.maps().isEmpty() || (isOwn && found.proposed().isEmpty())) {
            return found.agreed();
        }
        found = beginTerm(found);
        ClusterMap latest = found.proposed().or(found::agreed).orElseThrow();
        // Even an agreed map is written again, so that no earlier term's stray proposal can come to outrank it.
        decide(found.agreed(), latest);
        return Optional.of(latest);
    }

    /** Agrees on the first map, unless there turns out to be one. */
    void found(ClusterMap first) throws NoQuorumException {
        if (beginTerm(Ballot.NONE).maps().isEmpty()) {
            decide(Optional.empty(), first);
        }
    }

    /** Makes a map the successor of the one that {@link #current} has just given. */
    void decide(Optional<ClusterMap> current, ClusterMap next) throws NoQuorumException {
        try {
            Ballot proposal = new Ballot(nextStamp(), current, Optional.of(next));
            int quorum = registers.membership().quorumFor(proposal);
            // A proposal binds every later read to its quorum, so one that is out of reach must not be written at all.
            if (quorum > registers.membership().quorumFor(new Ballot(0, current, Optional.empty()))) {
                registers.readTerm(quorum);
            }
            registers.writeBallot(proposal, quorum);
            if (registers.readTerm(quorum) != term || registers.membership().quorumFor(proposal) > quorum) {
                throw new NoQuorumException();
            }
            Ballot decision = new Ballot(nextStamp(), Optional.of(next), Optional.empty());
            registers.announce(decision);
            registers.writeBallot(decision, quorum);
        } catch (NoQuorumException failure) {
            term = 0; // A term proposes only one successor to each map.
            throw failure;
        }
    }

    private Ballot beginTerm(Ballot known) throws NoQuorumException {
        term = 0;
        int quorum = Math.max(1, registers.membership().quorumFor(known));
        long highest = Math.max(registers.readTerm(quorum), known.stamp() >>> WRITE_BITS);
        long next = (((highest >>> RANDOM_BITS) + 1) << RANDOM_BITS) | random.nextInt(1 << RANDOM_BITS);
        registers.writeTerm(next, quorum);
        Ballot found = registers.readAtQuorum();
        if (found.stamp() >>> WRITE_BITS > next || !rostersOf(found).equals(rostersOf(known))) {
            throw new NoQuorumException();
        }
        term = next;
        writes = 0;
        return found;
    }

    private long nextStamp() throws NoQuorumException {
        if (term == 0 || ++writes >>> WRITE_BITS != 0) {
            throw new NoQuorumException();
        }
        return (term << WRITE_BITS) | writes;
    }

    private static List<List<String>> rostersOf(Ballot ballot) {
        return ballot.maps().stream()
                .map(map -> map.nodes().stream().map(Node::id).toList())
                .toList();
    }
}
