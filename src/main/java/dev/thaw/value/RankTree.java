package dev.thaw.value;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The members of a large sorted set in order: a B+ tree whose branches count what lies under them. A search bisects
 * arrays of scores, so it misses the cache a few times where a binary tree would at every step.
 */
final class RankTree {
    private static final int ORDER = 64;

    private Node root = new Node(true);

    // Adds a member. Full nodes split on the way down, so that the tree is valid wherever an allocation fails.
    void add(double score, byte[] item) {
        if (root.count == ORDER) {
            Node top = new Node(false);
            top.insertChild(0, root);
            top.splitChild(0, score, item);
            root = top;
        }
        root.add(score, item);
    }

    void remove(double score, byte[] item) {
        root.remove(score, item);
        while (!root.isLeaf() && root.count <= 1) {
            root = root.count == 0 ? new Node(true) : root.children[0];
        }
    }

    int countLeading(Predicate<ScoredMember> test) {
        int passed = 0;
        Node node = root;
        while (!node.isLeaf()) {
            int child = node.firstFailing(1, test) - 1;
            passed += node.sizeBefore(child);
            node = node.children[child];
        }
        return passed + node.firstFailing(0, test);
    }

    void forEach(int from, int to, boolean descending, Consumer<ScoredMember> action) {
        root.visit(from, to, descending, action);
    }

    /**
     * A leaf's slots are members. A branch's slot is a bound that nothing in its child lies below, and nothing in the
     * child before reaches; it may be a member that has since gone. A branch's first bound is never consulted.
     */
    private static final class Node {
        final double[] scores = new double[ORDER];
        final byte[][] items = new byte[ORDER][];
        final Node[] children;
        final int[] sizes;
        int count;

        Node(boolean leaf) {
            children = new Node[leaf ? 0 : ORDER];
            sizes = new int[children.length];
        }

        boolean isLeaf() {
            return sizes.length == 0;
        }

        /** Adds to a node that is not full. */
        void add(double score, byte[] item) {
            int at = firstAbove(score, item);
            if (isLeaf()) {
                insert(at, score, item);
                return;
            }
            if (children[at - 1].count == ORDER) {
                splitChild(at - 1, score, item);
                at = firstAbove(score, item);
            }
            children[at - 1].add(score, item);
            sizes[at - 1]++;
        }

        /** Splits a full child to make room for an item. */
        void splitChild(int slot, double score, byte[] item) {
            Node child = children[slot];
            insertChild(slot + 1, child.split(child.firstAbove(score, item)));
            sizes[slot] -= sizes[slot + 1];
        }

        void remove(double score, byte[] item) {
            int at = firstAbove(score, item) - 1;
            if (!isLeaf()) {
                children[at].remove(score, item);
                sizes[at]--;
            }
            if (isLeaf() || sizes[at] == 0) {
                delete(at);
            } else if (children[at].count < ORDER / 4 && count > 1) {
                mergeIfSparse(Math.max(1, at));
            }
        }

        void visit(int from, int to, boolean descending, Consumer<ScoredMember> action) {
            if (isLeaf()) {
                for (int i = from; i < to; i++) {
                    action.accept(entryAt(descending ? to - 1 - (i - from) : i));
                }
                return;
            }
            int edge = descending ? sizeBefore(count) : 0;
            for (int i = 0; i < count; i++) {
                int child = descending ? count - 1 - i : i;
                int start = descending ? edge - sizes[child] : edge;
                if (start < to && start + sizes[child] > from) {
                    children[child].visit(
                            Math.max(0, from - start), Math.min(sizes[child], to - start), descending, action);
                }
                edge += descending ? -sizes[child] : sizes[child];
            }
        }

        int firstFailing(int first, Predicate<ScoredMember> test) {
            int low = first;
            for (int high = count; low < high; ) {
                int middle = (low + high) >>> 1;
                if (test.test(entryAt(middle))) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            return low;
        }

        int sizeBefore(int slot) {
            int size = isLeaf() ? slot : 0;
            for (int i = 0; i < slot && !isLeaf(); i++) {
                size += sizes[i];
            }
            return size;
        }

        void insertChild(int at, Node child) {
            insert(at, child.scores[0], child.items[0]);
            children[at] = child;
            sizes[at] = child.sizeBefore(child.count);
        }

        private int firstAbove(double score, byte[] item) {
            int low = isLeaf() ? 0 : 1;
            for (int high = count; low < high; ) {
                int middle = (low + high) >>> 1;
                if (scores[middle] == score
                        ? RankedItem.compareMembers(items[middle], item) <= 0
                        : scores[middle] < score) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            return low;
        }

        private ScoredMember entryAt(int slot) {
            return new ScoredMember(RankedItem.memberOf(items[slot]), scores[slot]);
        }

        // Splits this node, unevenly if members are coming in order, as from a snapshot. An even split would then leave
        // every node half empty.
        private Node split(int nextInsertion) {
            int kept = nextInsertion <= 1 ? 4 : nextInsertion == ORDER ? ORDER - 4 : ORDER / 2;
            Node upper = new Node(isLeaf());
            copy(kept, upper, 0, count - kept);
            upper.count = count - kept;
            truncate(kept);
            return upper;
        }

        private void mergeIfSparse(int upperSlot) {
            Node lower = children[upperSlot - 1];
            Node upper = children[upperSlot];
            if (lower.count + upper.count <= ORDER * 3 / 4) {
                if (!upper.isLeaf()) {
                    upper.scores[0] = scores[upperSlot];
                    upper.items[0] = items[upperSlot];
                }
                upper.copy(0, lower, lower.count, upper.count);
                lower.count += upper.count;
                sizes[upperSlot - 1] += sizes[upperSlot];
                delete(upperSlot);
            }
        }

        private void insert(int at, double score, byte[] item) {
            copy(at, this, at + 1, count++ - at);
            scores[at] = score;
            items[at] = item;
        }

        private void delete(int at) {
            copy(at + 1, this, at, count - at - 1);
            truncate(count - 1);
        }

        private void truncate(int kept) {
            Arrays.fill(items, kept, count, null);
            if (!isLeaf()) {
                Arrays.fill(children, kept, count, null);
            }
            count = kept;
        }

        private void copy(int from, Node target, int to, int slots) {
            System.arraycopy(scores, from, target.scores, to, slots);
            System.arraycopy(items, from, target.items, to, slots);
            if (!isLeaf()) {
                System.arraycopy(children, from, target.children, to, slots);
                System.arraycopy(sizes, from, target.sizes, to, slots);
            }
        }
    }
}
