package dev.thaw.value;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A large sorted set: a weight-balanced tree, with a dictionary over the same nodes. The subtree sizes that keep it
 * balanced also give ranks, so a member costs one small node.
 */
final class TreeRanking implements Ranking {
    // No subtree outweighs its sibling more than threefold. This pair of ratios is known to restore that.
    private static final int MAX_IMBALANCE = 3;
    private static final int SINGLE_ROTATION_LIMIT = 2;

    private final Dictionary<Node> nodes = new Dictionary<>(node -> Bytes.wrap(node.member));
    private @Nullable Node root;

    @Override
    public int size() {
        return nodes.size();
    }

    @Override
    public OptionalDouble scoreOf(Bytes member) {
        Node node = nodes.get(member);
        return node == null ? OptionalDouble.empty() : OptionalDouble.of(node.score);
    }

    @Override
    public void insert(ScoredMember entry) {
        Node node = new Node(entry.member().toSharedArray(), entry.score());
        nodes.put(node);
        root = with(root, node);
    }

    @Override
    public boolean remove(Bytes member) {
        Node node = nodes.remove(member);
        if (node != null) {
            root = without(requireNonNull(root), node);
        }
        return node != null;
    }

    @Override
    public int countLeading(Predicate<ScoredMember> test) {
        int count = 0;
        Node node = root;
        while (node != null) {
            if (test.test(node.entry())) {
                count += weight(node.left);
                node = node.right;
            } else {
                node = node.left;
            }
        }
        return count;
    }

    @Override
    public void forEach(int from, int to, boolean descending, Consumer<ScoredMember> action) {
        visit(root, descending ? size() - to : from, descending ? size() - from : to, descending, action);
    }

    long scan(long cursor, long count, Consumer<ScoredMember> visitor) {
        return nodes.scan(cursor, count, node -> visitor.accept(node.entry()));
    }

    /** Here the ranks are those within the subtree, counted in the direction of the visit. */
    private static void visit(
            @Nullable Node node, int from, int to, boolean descending, Consumer<ScoredMember> action) {
        if (node == null || to <= 0 || from >= node.size) {
            return;
        }
        Node earlier = descending ? node.right : node.left;
        int rank = weight(earlier) - 1;
        visit(earlier, from, to, descending, action);
        if (from <= rank && rank < to) {
            action.accept(node.entry());
        }
        visit(descending ? node.left : node.right, from - rank - 1, to - rank - 1, descending, action);
    }

    private static Node with(@Nullable Node tree, Node node) {
        if (tree == null) {
            return node;
        }
        if (node.precedes(tree)) {
            tree.left = with(tree.left, node);
        } else {
            tree.right = with(tree.right, node);
        }
        return balanced(tree);
    }

    private static @Nullable Node without(Node tree, Node node) {
        if (tree == node) {
            return joined(node.left, node.right);
        }
        if (node.precedes(tree)) {
            tree.left = without(requireNonNull(tree.left), node);
        } else {
            tree.right = without(requireNonNull(tree.right), node);
        }
        return balanced(tree);
    }

    private static @Nullable Node joined(@Nullable Node left, @Nullable Node right) {
        if (left == null || right == null) {
            return left == null ? right : left;
        }
        Node successor = right;
        while (successor.left != null) {
            successor = successor.left;
        }
        successor.right = without(right, successor);
        successor.left = left;
        return balanced(successor);
    }

    private static Node balanced(Node node) {
        Node left = node.left;
        Node right = node.right;
        if (right != null && weight(right) > MAX_IMBALANCE * (long) weight(left)) {
            if (weight(right.left) >= SINGLE_ROTATION_LIMIT * (long) weight(right.right)) {
                node.right = rotatedRight(right);
            }
            return rotatedLeft(node);
        }
        if (left != null && weight(left) > MAX_IMBALANCE * (long) weight(right)) {
            if (weight(left.right) >= SINGLE_ROTATION_LIMIT * (long) weight(left.left)) {
                node.left = rotatedLeft(left);
            }
            return rotatedRight(node);
        }
        return recounted(node);
    }

    private static Node rotatedLeft(Node node) {
        Node top = requireNonNull(node.right);
        node.right = top.left;
        top.left = recounted(node);
        return recounted(top);
    }

    private static Node rotatedRight(Node node) {
        Node top = requireNonNull(node.left);
        node.left = top.right;
        top.right = recounted(node);
        return recounted(top);
    }

    private static Node recounted(Node node) {
        node.size = weight(node.left) + weight(node.right) - 1;
        return node;
    }

    private static int weight(@Nullable Node node) {
        return node == null ? 1 : node.size + 1;
    }

    private static final class Node {
        final byte[] member;
        final double score;
        int size = 1;

        @Nullable
        Node left;

        @Nullable
        Node right;

        Node(byte[] member, double score) {
            this.member = member;
            this.score = score;
        }

        boolean precedes(Node other) {
            return score == other.score ? Arrays.compareUnsigned(member, other.member) < 0 : score < other.score;
        }

        ScoredMember entry() {
            return new ScoredMember(Bytes.wrap(member), score);
        }
    }
}
