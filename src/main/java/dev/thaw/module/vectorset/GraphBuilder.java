package dev.thaw.module.vectorset;

import dev.thaw.memory.MemoryBudget;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Links a fixture's elements into a graph of one level for Redis to search. Every link is mutual, or Redis would refuse
 * the set. Each element is tied to the one before it, which keeps the graph in one piece, and then to the nearest ones
 * that have room.
 */
final class GraphBuilder {
    private static final int CANDIDATES = 100;

    private GraphBuilder() {}

    static void link(List<Element> elements, VectorSpace space, int m, MemoryBudget budget) {
        int capacity = 2 * m;
        for (int i = 0; i < elements.size(); i++) {
            budget.reserve(Element.BYTES_PER_LEVEL + (long) Element.BYTES_PER_LINK * capacity);
            Element element = elements.get(i);
            element.links.add(new ArrayList<>());
            if (i == 0) {
                continue;
            }
            Element previous = elements.get(i - 1);
            SortedSet<Neighbour> candidates = search(element.embedding, previous, space);
            connect(element, previous);
            for (Neighbour candidate : candidates) {
                Element other = candidate.element();
                if (other.id != previous.id
                        && linksOf(element).size() < m
                        && linksOf(other).size() < capacity) {
                    connect(element, other);
                }
            }
        }
    }

    /** Walks towards a vector for as long as that finds anything nearer. */
    private static SortedSet<Neighbour> search(Embedding target, Element start, VectorSpace space) {
        Neighbour first = new Neighbour(start, space.distance(target, start.embedding));
        NavigableSet<Neighbour> best = new TreeSet<>(List.of(first));
        Queue<Neighbour> unexplored = new PriorityQueue<>(List.of(first));
        Set<Element> seen = new HashSet<>(List.of(start));
        while (!unexplored.isEmpty() && best.contains(unexplored.element())) {
            for (Element next : linksOf(unexplored.remove().element())) {
                if (seen.add(next)) {
                    Neighbour found = new Neighbour(next, space.distance(target, next.embedding));
                    unexplored.add(found);
                    best.add(found);
                    if (best.size() > CANDIDATES) {
                        best.pollLast();
                    }
                }
            }
        }
        return best;
    }

    private static void connect(Element a, Element b) {
        linksOf(a).add(b);
        linksOf(b).add(a);
    }

    private static List<Element> linksOf(Element element) {
        return element.links.get(0);
    }
}
