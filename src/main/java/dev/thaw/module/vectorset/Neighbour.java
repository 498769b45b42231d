package dev.thaw.module.vectorset;

/** An element at its distance from some vector. The nearer is less, and of two as near, the older. */
record Neighbour(Element element, float distance) implements Comparable<Neighbour> {
    @Override
    public int compareTo(Neighbour other) {
        int order = Float.compare(distance, other.distance);
        return order != 0 ? order : Long.compare(element.id, other.element.id);
    }
}
