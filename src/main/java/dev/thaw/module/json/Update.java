package dev.thaw.module.json;

import static dev.thaw.command.CommandException.checkData;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;

/**
 * The changes that one command is to make to a document. They are all checked as they are gathered, so a command that
 * fails has changed nothing. A place that a path selects twice is changed once.
 */
final class Update {
    private record Change(int depth, LongSupplier action) {}

    private final Document document;
    private final List<Change> changes = new ArrayList<>();
    private final Set<Match.Place> places = new HashSet<>();
    private final Set<Node.Array> withGaps = new HashSet<>();
    private final Node gap = new Node.Members();
    private long growth;

    Update(Document document) {
        this.document = document;
    }

    boolean isEmpty() {
        return changes.isEmpty();
    }

    /** By how much the document may grow, at most. */
    long growth() {
        return growth;
    }

    /** Puts a copy of a value where a match is, which may be a new member of an object. */
    void set(Match place, Node value) {
        admit(place, value, () -> {
            Node copy = value.copy();
            Match parent = place.parent();
            if (parent == null) {
                Node old = document.root();
                document.setRoot(copy);
                return copy.weight() - old.weight();
            }
            if (parent.node() instanceof Node.Array array) {
                return copy.weight()
                        - array.items.set((Integer) place.position(), copy).weight();
            }
            String name = (String) place.position();
            Node old = ((Node.Members) parent.node()).byName.put(name, copy);
            return old == null ? Node.Members.weightOf(name, copy) : copy.weight() - old.weight();
        });
    }

    /** Removes anything but the root. */
    void remove(Match match) {
        Node container = requireNonNull(match.parent()).node();
        admit(match, Node.Null.VALUE, () -> {
            // Closing the gaps of an array one by one would shift the other matches, and take quadratic time.
            if (container instanceof Node.Array array) {
                withGaps.add(array);
                return -array.items.set((Integer) match.position(), gap).weight();
            }
            String name = (String) match.position();
            return -Node.Members.weightOf(name, requireNonNull(((Node.Members) container).byName.remove(name)));
        });
    }

    /** Puts copies of some items in the place of a range of an array. */
    void splice(Match array, int from, int to, List<Node> items) {
        Node.Array added = new Node.Array(items);
        admit(array, added, () -> {
            List<Node> range = ((Node.Array) array.node()).items.subList(from, to);
            long change = added.weight() - new Node.Array(range).weight();
            List<Node> copies = added.copy().items;
            range.clear();
            range.addAll(copies);
            return change;
        });
    }

    /** Leaves an array with only a range of its items. */
    void keep(Match array, int from, int to) {
        admit(array, Node.Null.VALUE, () -> {
            List<Node> items = ((Node.Array) array.node()).items;
            long before = array.node().weight();
            items.subList(to, items.size()).clear();
            items.subList(0, from).clear();
            return array.node().weight() - before;
        });
    }

    /** The deepest changes come first, so that each finds its place as the path did. */
    void apply() {
        changes.sort(Comparator.comparingInt(Change::depth).reversed());
        int depth = 0;
        try {
            for (Change change : changes) {
                if (change.depth != depth) {
                    closeGaps();
                    depth = change.depth;
                }
                document.addWeight(change.action.getAsLong());
            }
        } finally {
            closeGaps();
        }
    }

    private void closeGaps() {
        withGaps.forEach(array -> array.items.removeIf(gap::equals));
        withGaps.clear();
    }

    private void admit(Match place, Node incoming, LongSupplier action) {
        if (places.add(place.place())) {
            checkData(place.depth() + incoming.depth() <= Document.MAX_DEPTH, Document.TOO_DEEP);
            long weight = incoming instanceof Node.Null ? 0 : incoming.weight();
            growth += weight + (place.position() instanceof String name ? name.length() : 0);
            checkData(
                    growth + (place.parent() == null ? 0 : document.memoryUsageOfContent()) <= Document.MAX_WEIGHT
                            || weight == 0,
                    Document.TOO_LARGE);
            changes.add(new Change(place.depth(), action));
        }
    }
}
