package dev.thaw.tools;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds how keys are grouped. A key is cut after each separator; a part that looks like an id counts as {@code *}, and
 * so do the lesser parts where there are too many kinds. Memory is bounded whatever the keys.
 */
final class Prefixes {
    /** The keys under one prefix. The totals include those of the children, which come largest first. */
    record Group(String prefix, long keys, long bytes, List<Group> children) {}

    private static final Bytes ANY = Bytes.of("*");
    // With no dash between a word and an id, only the id's length tells where it starts: a UUID, a digest or a time.
    private static final Pattern LETTERS_BEFORE_ID =
            Pattern.compile("(?i)([a-f]{0,7}?)(?:\\w{8}(?:-\\w{4}){3}-\\w{12}|\\w{32}|\\w{40}|\\w{64}|\\d{10,})");

    private static final int MAX_WORDS = 8;
    private static final int MAX_WORD_LENGTH = 7;
    private static final int MAX_DEPTH = 5;
    private static final int MAX_PART_LENGTH = 64;
    private static final int MAX_CHILDREN = 200;
    private static final int MAX_NODES = 20_000;

    private final Node root = new Node();
    private int nodes;

    void add(Bytes key, long bytes) {
        Node node = root;
        node.tally.add(1, bytes);
        for (int from = 0, depth = 0; node != null && from < key.length() && depth < MAX_DEPTH; depth++) {
            int end = from;
            while (end < key.length() && !isSeparator(key.at(end))) {
                end++;
            }
            node = end < key.length() ? childOf(node, key.slice(from, end + 1)) : lastChildOf(node, key.slice(from));
            if (node != null) {
                node.tally.add(1, bytes);
            }
            from = end + 1;
        }
    }

    Group tree() {
        return root.toGroup("");
    }

    /** The end of a key names a group too: all of {@code basket}, or what precedes the id in {@code basket_17}. */
    private @Nullable Node lastChildOf(Node node, Bytes part) {
        int id = startOfId(part);
        return id == 0 ? null : named(node, part.slice(0, id), Bytes.EMPTY);
    }

    private @Nullable Node childOf(Node node, Bytes partAndSeparator) {
        int length = partAndSeparator.length() - 1;
        int id = startOfId(partAndSeparator.slice(0, length));
        Bytes separator = partAndSeparator.slice(length);
        return named(
                node,
                id == length
                        ? partAndSeparator
                        : partAndSeparator.slice(0, id).concat(ANY).concat(separator),
                separator);
    }

    private @Nullable Node named(Node node, Bytes name, Bytes separator) {
        Node child = node.children.get(name);
        if (child != null) {
            return child;
        }
        boolean crowded = node.children.size() >= MAX_CHILDREN || name.length() > MAX_PART_LENGTH;
        node.overflowed |= crowded;
        if (nodes >= MAX_NODES || (crowded && separator.isEmpty())) {
            return null;
        }
        // The name is copied, since its bytes may be those of a batch that is used again.
        return node.children.computeIfAbsent(crowded ? ANY.concat(separator) : name.concat(Bytes.EMPTY), unused -> {
            nodes++;
            return new Node();
        });
    }

    /** An id is a run of digits, or a long run of hexadecimal digits and dashes, at the end of a part. */
    private static int startOfId(Bytes part) {
        int hex = part.length();
        while (hex > 0 && (HexFormat.isHexDigit(part.at(hex - 1)) || part.at(hex - 1) == '-')) {
            hex--;
        }
        if (part.length() - hex >= 12) {
            return afterWords(part, hex);
        }
        int digits = part.length();
        while (digits > 0 && part.at(digits - 1) >= '0' && part.at(digits - 1) <= '9') {
            digits--;
        }
        return digits == 1 && part.length() == 2 ? 2 : digits; // not v1 or v2
    }

    /** The letters a to f spell words too, as at the end of {@code meta-} and in all of {@code feed-}. */
    private static int afterWords(Bytes part, int hex) {
        int end = endOfWords(part, hex);
        if (end > hex || hex == 0 || !Character.isLetter(part.at(hex - 1))) {
            return end;
        }
        Matcher endOfWord = LETTERS_BEFORE_ID.matcher(part.slice(hex).latin1());
        return endOfWord.matches() ? hex + endOfWord.end(1) : hex;
    }

    /** Passes over the words in a hexadecimal run. Each ends with a dash, or with the run. */
    private static int endOfWords(Bytes part, int from) {
        int end = from;
        for (int words = 0; words < MAX_WORDS; words++) {
            int at = end;
            while (at < part.length() && at - end < MAX_WORD_LENGTH && part.at(at) > '9') {
                at++;
            }
            if (at == part.length()) {
                return at;
            }
            if (part.at(at) != '-') {
                break;
            }
            end = at + 1;
        }
        return end;
    }

    private static boolean isSeparator(int character) {
        return character == ':' || character == '/' || character == '|' || character == '#' || character == '.';
    }

    private static final class Node {
        final KeyTotals tally = new KeyTotals();
        final Map<Bytes, Node> children = new HashMap<>();
        boolean overflowed;

        Group toGroup(String prefix) {
            if (overflowed) {
                foldLesserChildren();
            }
            List<Group> groups = children.entrySet().stream()
                    .map(child -> child.getValue().toGroup(prefix + Printable.of(child.getKey())))
                    .sorted(Comparator.comparingLong(Group::bytes).reversed().thenComparing(Group::prefix))
                    .toList();
            boolean onlyPassesOn = groups.size() == 1 && groups.get(0).keys() == tally.keys && !prefix.isEmpty();
            return onlyPassesOn ? groups.get(0) : new Group(prefix, tally.keys, tally.bytes, groups);
        }

        private void foldLesserChildren() {
            for (Bytes name : List.copyOf(children.keySet())) {
                Bytes end = name.slice(name.length() - 1);
                Node child = requireNonNull(children.get(name));
                if (child.tally.bytes < tally.bytes / 100 && !name.equals(ANY.concat(end))) {
                    children.remove(name);
                    if (isSeparator(end.at(0))) {
                        children.computeIfAbsent(ANY.concat(end), unused -> new Node())
                                .absorb(child);
                    }
                }
            }
        }

        private void absorb(Node other) {
            tally.add(other.tally.keys, other.tally.bytes);
            overflowed |= other.overflowed;
            other.children.forEach((name, child) ->
                    children.computeIfAbsent(name, unused -> new Node()).absorb(child));
        }
    }
}
