package dev.thaw.rdb;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/** Sorts more pieces than memory holds: in runs that go to a temporary file, and are merged from there. */
final class PieceSorter implements AutoCloseable {
    private static final int MAX_RUN_BYTES = 8 << 20;
    private static final int OVERHEAD_OF_PIECE = 100;

    private record Run(Piece first, Iterator<Piece> rest) {}

    private final Comparator<Piece> order;
    private final PieceFile file;
    private final PriorityQueue<Run> runs;
    private final List<Piece> unsorted = new ArrayList<>();
    private long unsortedBytes;

    PieceSorter(String typeName, Comparator<Piece> order) {
        this.order = order;
        this.file = new PieceFile(typeName);
        this.runs = new PriorityQueue<>(Comparator.comparing(Run::first, order));
    }

    void add(Piece piece) {
        unsorted.add(piece);
        unsortedBytes += (long) OVERHEAD_OF_PIECE
                + piece.name().length()
                + piece.content().length();
        if (unsortedBytes > MAX_RUN_BYTES) {
            endRun();
        }
    }

    /** Gives up all the pieces, in order. */
    void drainTo(Consumer<Piece> action) {
        endRun();
        for (Run run = runs.poll(); run != null; run = runs.poll()) {
            action.accept(run.first);
            enqueue(run.rest);
        }
    }

    @Override
    public void close() {
        file.close();
    }

    private void endRun() {
        long from = file.size();
        unsorted.sort(order);
        unsorted.forEach(file::add);
        unsorted.clear();
        unsortedBytes = 0;
        enqueue(file.read(from, file.size()));
    }

    private void enqueue(Iterator<Piece> pieces) {
        if (pieces.hasNext()) {
            runs.add(new Run(pieces.next(), pieces));
        }
    }
}
