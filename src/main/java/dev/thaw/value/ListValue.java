package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.Listpack;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A list, as a chain of listpacks of a few kilobytes each. No node is empty. */
public final class ListValue implements Value {
    public enum End {
        LEFT,
        RIGHT
    }

    /** Sees elements with their indexes, and returns false to stop. It must not keep the elements. */
    public interface ElementVisitor {
        boolean visit(int index, Bytes element);
    }

    private static final int MAX_NODE_BYTES = 8192;

    // The chain is a ring through this sentinel, which holds no elements.
    private final Node ring = new Node(new Listpack());
    private int size;
    private long memoryUsage = 120;

    public static ListValue of(Listpack elements) {
        ListValue list = new ListValue();
        list.append(elements);
        return list;
    }

    public int size() {
        return size;
    }

    public void push(End end, Bytes element) {
        Node node = end == End.LEFT ? ring.next : ring.previous;
        if (node == ring || !node.hasRoomFor(element)) {
            link(end == End.LEFT ? ring : ring.previous, new Listpack().add(element));
        } else {
            node.elements.insert(end == End.LEFT ? node.elements.first() : node.elements.end(), element);
            recount(node);
        }
        size++;
    }

    /** Appends all the elements of a listpack, taking it over where it is small enough. */
    public void append(Listpack elements) {
        if (elements.byteSize() > 2 * MAX_NODE_BYTES) {
            elements.forEach(element -> push(End.RIGHT, element));
        } else if (elements.size() > 0) {
            link(ring.previous, elements);
            size += elements.size();
        }
    }

    /** Removes and returns the element at an end. The list must not be empty. */
    public Bytes pop(End end) {
        Bytes element = peek(end).compact();
        drop(end, 1);
        return element;
    }

    /** The element at an end, good until the list next changes. The list must not be empty. */
    public Bytes peek(End end) {
        return view(end == End.LEFT ? 0 : size - 1);
    }

    /** Removes {@code count} elements from an end. */
    public void drop(End end, int count) {
        int from = end == End.LEFT ? 0 : size - count;
        removeRange(from, from + count);
    }

    public Bytes get(int index) {
        return view(index).compact();
    }

    /** As {@link #get}, but good only until this list next changes. */
    public Bytes view(int index) {
        Place place = locate(index);
        return place.node.elements.view(place.position);
    }

    public void set(int index, Bytes element) {
        insert(index, element);
        removeRange(index + 1, index + 2);
    }

    /** Puts an element at an index from 0 to {@link #size()}, moving the later ones along. */
    public void insert(int index, Bytes element) {
        if (index == 0 || index == size) {
            push(index == 0 ? End.LEFT : End.RIGHT, element);
            return;
        }
        Place place = locate(index);
        Node node = place.node;
        int position = place.position;
        if (!node.hasRoomFor(element)) {
            if (position == node.elements.first()) {
                node = node.previous;
            } else {
                link(node, node.elements.splitAt(position));
            }
            if (!node.hasRoomFor(element)) {
                link(node, new Listpack().add(element));
                size++;
                return;
            }
            position = node.elements.end();
        }
        node.elements.insert(position, element);
        recount(node);
        size++;
    }

    /** Removes the elements from one index up to, but not including, another. */
    public void removeRange(int from, int to) {
        if (from >= to) {
            return;
        }
        Place place = locate(from);
        int count = Math.min(to - from, place.node.elements.size() - place.index);
        remove(place.node, place.position, count);
        Node node = place.node.next;
        for (int left = to - from - count; left > 0; left -= count, node = node.next) {
            count = Math.min(left, node.elements.size());
            remove(node, node.elements.first(), count);
        }
    }

    /** Removes up to {@code limit} elements equal to this one, the nearest to an end first. Returns how many. */
    public int removeEqual(Bytes element, End from, long limit) {
        boolean forwards = from == End.LEFT;
        int removed = 0;
        for (Node node = ring.towards(forwards); node != ring && removed < limit; node = node.towards(forwards)) {
            Listpack elements = node.elements;
            int at = forwards ? elements.first() : elements.end();
            for (int left = elements.size(); left > 0 && removed < limit; left--) {
                at = forwards ? at : elements.previous(at);
                if (elements.view(at).equals(element)) {
                    remove(node, at, 1);
                    removed++;
                } else if (forwards) {
                    at = elements.next(at);
                }
            }
        }
        return removed;
    }

    /** Walks from an index towards an end. */
    public void walk(int start, End towards, ElementVisitor visitor) {
        if (start < 0 || start >= size) {
            return;
        }
        boolean forwards = towards == End.RIGHT;
        Place place = locate(start);
        Node node = place.node;
        int at = place.position;
        int last = forwards ? size - 1 : 0;
        for (int index = start;
                visitor.visit(index, node.elements.view(at)) && index != last;
                index += forwards ? 1 : -1) {
            if (forwards) {
                at = node.elements.next(at);
                if (at == node.elements.end()) {
                    node = node.next;
                    at = node.elements.first();
                }
            } else {
                if (at == node.elements.first()) {
                    node = node.previous;
                    at = node.elements.end();
                }
                at = node.elements.previous(at);
            }
        }
    }

    /** Visits the elements from one index up to, but not including, another. The action must not keep them. */
    public void forEach(int from, int to, Consumer<Bytes> action) {
        if (from >= to) {
            return;
        }
        Place place = locate(from);
        Node node = place.node;
        int at = place.position;
        for (int left = to - from; left > 0; left--) {
            if (at == node.elements.end()) {
                node = node.next;
                at = node.elements.first();
            }
            action.accept(node.elements.view(at));
            at = node.elements.next(at);
        }
    }

    /** Visits the list's own listpacks, which must not be changed. */
    public void forEachNode(Consumer<Listpack> action) {
        for (Node node = ring.next; node != ring; node = node.next) {
            action.accept(node.elements);
        }
    }

    @Override
    public long memoryUsage() {
        return memoryUsage;
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
        return visitor.list(this);
    }

    @Override
    public <X extends Exception> void accept(VoidVisitor<X> visitor) throws X {
        visitor.list(this);
    }

    @Override
    public @Nullable PackedValue packed() {
        return size > 0 && ring.next == ring.previous
                ? new PackedValue(PackedValue.Kind.LIST, ring.next.elements.asStored())
                : null;
    }

    @Override
    public String typeName() {
        return "list";
    }

    @Override
    public String encoding() {
        return ring.next == ring.previous && ring.next.hasRoomFor(Bytes.EMPTY) ? "listpack" : "quicklist";
    }

    @Override
    public boolean isEmptyCollection() {
        return size == 0;
    }

    @Override
    public ListValue copy() {
        ListValue copy = new ListValue();
        forEachNode(elements -> copy.append(elements.copy()));
        return copy;
    }

    private Place locate(int index) {
        Objects.checkIndex(index, size);
        boolean forwards = index < size / 2;
        int distance = forwards ? index : size - 1 - index;
        Node node = ring.towards(forwards);
        while (distance >= node.elements.size()) {
            distance -= node.elements.size();
            node = node.towards(forwards);
        }
        int inNode = forwards ? distance : node.elements.size() - 1 - distance;
        return new Place(node, inNode, node.elements.positionOf(inNode));
    }

    // Removes elements from a node. A node that is thereby unlinked keeps its own links, so a walk can go on from it.
    private void remove(Node node, int position, int count) {
        node.elements.remove(position, count);
        size -= count;
        recount(node);
        if (node.elements.size() == 0) {
            memoryUsage -= node.counted;
            node.previous.next = node.next;
            node.next.previous = node.previous;
        }
    }

    private void recount(Node node) {
        long now = 32 + node.elements.memoryUsage();
        memoryUsage += now - node.counted;
        node.counted = now;
    }

    private void link(Node after, Listpack elements) {
        Node node = new Node(elements);
        recount(node);
        node.previous = after;
        node.next = after.next;
        after.next.previous = node;
        after.next = node;
    }

    private record Place(Node node, int index, int position) {}

    private static final class Node {
        final Listpack elements;
        Node previous = this;
        Node next = this;
        long counted;

        Node(Listpack elements) {
            this.elements = elements;
        }

        Node towards(boolean forwards) {
            return forwards ? next : previous;
        }

        boolean hasRoomFor(Bytes element) {
            return element.length() <= MAX_NODE_BYTES - elements.byteSize();
        }
    }
}
