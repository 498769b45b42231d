package dev.thaw.module.json;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A node that a path has selected, and where it lies.
 *
 * @param position the member's name or the item's index in the parent
 * @param depth how many arrays and objects lie around it
 */
record Match(Node node, @Nullable Match parent, Object position, int depth) {
    static Match root(Node node) {
        return new Match(node, null, "", 0);
    }

    Match child(Object childPosition, Node child) {
        return new Match(child, this, childPosition, depth + 1);
    }

    void forEachChild(Consumer<Match> action) {
        if (node instanceof Node.Members object) {
            object.byName.forEach((name, member) -> action.accept(child(name, member)));
        } else if (node instanceof Node.Array array) {
            for (int i = 0; i < array.items.size(); i++) {
                action.accept(child(i, array.items.get(i)));
            }
        }
    }

    /** What is equal for matches of the same place, however a path came to it. */
    Place place() {
        return new Place(parent == null ? null : parent.node, position);
    }

    record Place(@Nullable Node container, Object position) {}
}
