package dev.thaw.cluster.control;

import dev.thaw.cluster.map.Ballot;
import dev.thaw.testing.Unchecked;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One node's way to registers whose copies lie in a shared list. Each read and write reaches a random quorum. */
final class MemoryRegisters implements Registers {
    private final List<NodeStore> copies;
    private final NodeStore own;
    private final Supplier<Membership> membership;
    private final Random random;
    private Runnable beforeEachStep = () -> {};

    MemoryRegisters(List<NodeStore> copies, int index, Supplier<Membership> membership, Random random) {
        this.copies = copies;
        this.own = copies.get(index);
        this.membership = membership;
        this.random = random;
    }

    /** Lets a rival act while this node is paused between two steps. */
    void beforeEachStep(Runnable action) {
        beforeEachStep = action;
    }

    @Override
    public Membership membership() {
        return membership.get();
    }

    @Override
    public Ballot localBallot() {
        return own.ballot();
    }

    @Override
    public long readTerm(int nodes) throws NoQuorumException {
        return reach(nodes).stream().mapToLong(NodeStore::term).max().orElseThrow();
    }

    @Override
    public void writeTerm(long term, int nodes) throws NoQuorumException {
        reach(nodes).forEach(copy -> Unchecked.run(() -> copy.merge(term)));
    }

    @Override
    public Ballot readBallot(int nodes) throws NoQuorumException {
        reach(nodes).forEach(copy -> Unchecked.run(() -> own.merge(copy.ballot())));
        return own.ballot();
    }

    @Override
    public void writeBallot(Ballot ballot, int nodes) throws NoQuorumException {
        reach(nodes).forEach(copy -> Unchecked.run(() -> copy.merge(ballot)));
    }

    @Override
    public void announce(Ballot ballot) {}

    private List<NodeStore> reach(int nodes) throws NoQuorumException {
        beforeEachStep.run();
        if (nodes > membership().members().size()) {
            throw new NoQuorumException();
        }
        List<NodeStore> others = new ArrayList<>(copies);
        others.remove(own);
        Collections.shuffle(others, random);
        return Stream.concat(Stream.of(own), others.stream()).limit(nodes).toList();
    }
}
