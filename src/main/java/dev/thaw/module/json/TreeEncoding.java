package dev.thaw.module.json;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.FieldReader;
import dev.thaw.packed.MalformedDataException;
import java.io.IOException;
import java.util.List;

/**
 * The encoding of RedisJSON 1, in which each node is a number for its kind and then its content.
 *
 * <pre>
 * 1 null    2 string    4 double    8 integer    16 boolean, as a string that is 1 for true
 * 32 object: count | (128 | name | node)...      64 array: count | node...
 * </pre>
 */
record TreeEncoding(FieldReader in, MemoryBudget budget) {
    private static final int NULL = 1;
    private static final int STRING = 2;
    private static final int DOUBLE = 4;
    private static final int INTEGER = 8;
    private static final int BOOLEAN = 16;
    private static final int OBJECT = 32;
    private static final int ARRAY = 64;
    private static final int MEMBER = 128;

    static Node read(FieldReader in, MemoryBudget budget) throws IOException {
        return new TreeEncoding(in, budget).node(0);
    }

    private Node node(int depth) throws IOException {
        budget.reserve(NodeReader.COST_OF_NODE);
        return switch ((int) in.number(0, MEMBER)) {
            case NULL -> Node.Null.VALUE;
            case STRING -> new Node.Text(text());
            case DOUBLE -> Node.Fraction.of(in.decimal());
            case INTEGER -> new Node.Whole(in.number());
            case BOOLEAN -> new Node.Bool(text().startsWith("1"));
            case OBJECT -> object(depth + 1);
            case ARRAY -> array(depth + 1);
            default -> throw new MalformedDataException("a node is of an unknown kind");
        };
    }

    private Node object(int depth) throws IOException {
        require(depth <= Document.MAX_DEPTH, Document.TOO_DEEP);
        Node.Members object = new Node.Members();
        for (int left = in.count(); left > 0; left--) {
            require(in.number() == MEMBER, "a member lacks its name");
            object.byName.put(text(), node(depth));
        }
        return object;
    }

    private Node array(int depth) throws IOException {
        require(depth <= Document.MAX_DEPTH, Document.TOO_DEEP);
        Node.Array array = new Node.Array(List.of());
        for (int left = in.count(); left > 0; left--) {
            array.items.add(node(depth));
        }
        return array;
    }

    private String text() throws IOException {
        Bytes text = Bytes.wrap(in.string());
        require(text.isUtf8(), "a string is not UTF-8");
        return text.text();
    }
}
