package dev.thaw.rdb;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Fingerprints;
import dev.thaw.packed.Listpack;
import dev.thaw.value.Deadline;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The rest of a large collection, after the start that is held as a value. It is counted, and unless the reader was told
 * {@link LongLists#ONLY_COUNT}, kept in a temporary file until this is closed. {@link EntryContents} reads it back.
 */
public final class ListSpill implements AutoCloseable {
    private static final int LIST_NODE_BYTES = 8 << 10;

    private final String typeName;
    private @Nullable PieceFile file;
    private long pieces;
    private long elements;
    private boolean hasDeadlines;
    // Some formats give members their deadlines only after the whole collection.
    private @Nullable Fingerprints lateDeadlines;
    private @Nullable Listpack openListNode;

    ListSpill(String typeName, LongLists mode) {
        this.typeName = typeName;
        this.file = mode == LongLists.ONLY_COUNT ? null : new PieceFile(typeName);
    }

    long pieces() {
        endListNode();
        return pieces;
    }

    long elements() {
        return elements;
    }

    boolean hasDeadlines() {
        return hasDeadlines;
    }

    void addListElement(Bytes element) {
        elements++;
        if (file != null) {
            if (openListNode != null && (long) openListNode.byteSize() + element.length() > LIST_NODE_BYTES) {
                endListNode();
            }
            openListNode = (openListNode == null ? new Listpack() : openListNode).add(element);
        }
    }

    void addListNode(Listpack node) {
        endListNode();
        add(Piece.of(node), node.size());
    }

    void addMember(Bytes member, Bytes value, long deadline) {
        hasDeadlines |= deadline != Deadline.NONE;
        add(new Piece(member, value, deadline), 1);
    }

    void add(Piece piece, long itsElements) {
        pieces++;
        elements += itsElements;
        if (file != null) {
            file.add(piece);
        }
    }

    /** Gives a deadline to a member that has been added. */
    void setDeadline(Bytes member, long deadline) {
        if (file != null) {
            hasDeadlines = true;
            lateDeadlines = lateDeadlines == null ? new Fingerprints(1) : lateDeadlines;
            if (!lateDeadlines.add(0, member, deadline)) {
                lateDeadlines.find(0, member).orElseThrow().put(0, deadline);
            }
        }
    }

    void forEach(Consumer<Piece> action) {
        endListNode();
        PieceFile kept = requireNonNull(file);
        kept.read(0, kept.size()).forEachRemaining(piece -> action.accept(withLateDeadline(piece)));
    }

    /** Leaves out the members whose deadlines fail a test, and changes the deadlines of the others that have one. */
    <X extends Exception> void rewriteDeadlines(LongPredicate stays, EntryContents.DeadlineChange<X> change) throws X {
        if (!hasDeadlines) {
            return;
        }
        try (PieceFile old = requireNonNull(file)) {
            file = new PieceFile(typeName);
            pieces = 0;
            elements = 0;
            hasDeadlines = false;
            for (Iterator<Piece> members = old.read(0, old.size()); members.hasNext(); ) {
                Piece member = withLateDeadline(members.next());
                if (member.number() == Deadline.NONE) {
                    add(member, 1);
                } else if (stays.test(member.number())) {
                    addMember(member.name(), member.content(), change.apply(member.number()));
                }
            }
            lateDeadlines = null;
        }
    }

    @Override
    public void close() {
        if (file != null) {
            file.close();
        }
    }

    private Piece withLateDeadline(Piece piece) {
        return lateDeadlines == null
                ? piece
                : lateDeadlines
                        .find(0, piece.name())
                        .map(late -> piece.withNumber(late.get(0)))
                        .orElse(piece);
    }

    private void endListNode() {
        if (openListNode != null) {
            add(Piece.of(openListNode), 0);
            openListNode = null;
        }
    }
}
