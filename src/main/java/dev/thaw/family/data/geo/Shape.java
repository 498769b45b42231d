package dev.thaw.family.data.geo;

import dev.thaw.value.SortedSetValue;
import java.util.stream.Stream;

/** The part of the map that a search covers. */
sealed interface Shape permits Area, Polygon {
    /** The meters in the unit of the distances that are reported. */
    double unit();

    /** The members inside, with their distances from the center. */
    Stream<Area.Hit> search(SortedSetValue set, Point center);
}
