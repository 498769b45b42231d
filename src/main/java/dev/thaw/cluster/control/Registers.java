package dev.thaw.cluster.control;

import dev.thaw.cluster.map.Ballot;

/**
 * Two values of which every node keeps a durable copy, and where the higher always wins: the coordinator's term and the
 * {@link Ballot}. A method returns once so many nodes, this one included, have answered.
 */
public interface Registers {
    Membership membership();

    /** This node's own copy. */
    Ballot localBallot();

    long readTerm(int nodes) throws NoQuorumException;

    void writeTerm(long term, int nodes) throws NoQuorumException;

    Ballot readBallot(int nodes) throws NoQuorumException;

    void writeBallot(Ballot ballot, int nodes) throws NoQuorumException;

    /** Sends a ballot to every member, and waits for none. */
    void announce(Ballot ballot);

    /** Reads the ballot at a quorum of the very roster that the read finds. */
    default Ballot readAtQuorum() throws NoQuorumException {
        Ballot ballot = localBallot();
        int asked = 0;
        for (int needed = Math.max(1, membership().quorumFor(ballot));
                needed > asked;
                needed = membership().quorumFor(ballot)) {
            asked = needed;
            ballot = readBallot(asked);
        }
        return ballot;
    }
}
