package dev.thaw.family.data.geo;

import dev.thaw.value.ScoredMember;
import dev.thaw.value.SortedSetValue;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The upright box that holds a shape, and the cells that cover it.
 *
 * @param reach the meters from the center to the farthest point of the shape
 */
record Bounds(Point center, Point low, Point high, double reach) {
    private static final double HALF_EQUATOR = 20_037_726.37;

    // East and north steps to a cell and its neighbours. Unsorted replies come in this order in Redis too.
    private static final int[][] NEIGHBOURS = {
        {0, 0}, {0, 1}, {0, -1}, {1, 0}, {-1, 0}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}
    };

    /** The members inside, found by looking only in the cells around the center. */
    Stream<Area.Hit> search(SortedSetValue set, Predicate<Point> inside) {
        return coveringCells().flatMap(cell -> membersIn(set, cell)).<Area.Hit>mapMulti((entry, hits) -> {
            Point point = Cell.ofScore(entry.score()).center();
            if (inside.test(point)) {
                hits.accept(new Area.Hit(entry, point, center.metersTo(point)));
            }
        });
    }

    private static Stream<ScoredMember> membersIn(SortedSetValue set, Cell cell) {
        double first = (double) cell.firstScore();
        double end = first + (double) cell.scoreCount();
        return set.members(
                set.countLeading(entry -> entry.score() < first),
                set.countLeading(entry -> entry.score() < end),
                false);
    }

    private Stream<Cell> coveringCells() {
        // The center of a polygon may lie off the map, where there are no cells.
        Point onMap = new Point(
                center.longitude(), Math.max(-Point.MAX_LATITUDE, Math.min(Point.MAX_LATITUDE, center.latitude())));
        Cell guess = Cell.around(onMap, depth());
        boolean tooSmall = !isWithin(guess.moved(-1, -1).southWest(), low)
                || !isWithin(high, guess.moved(1, 1).northEast());
        Cell middle = tooSmall && guess.depth() > 1 ? Cell.around(onMap, guess.depth() - 1) : guess;
        return Stream.of(NEIGHBOURS)
                .filter(step -> middle.depth() < 2
                        || (reaches(
                                        step[0],
                                        low.longitude() - middle.southWest().longitude(),
                                        high.longitude() - middle.northEast().longitude())
                                && reaches(
                                        step[1],
                                        low.latitude() - middle.southWest().latitude(),
                                        high.latitude() - middle.northEast().latitude())))
                .map(step -> middle.moved(step[0], step[1]))
                .distinct();
    }

    private static boolean isWithin(Point southWest, Point northEast) {
        return southWest.longitude() <= northEast.longitude() && southWest.latitude() <= northEast.latitude();
    }

    /** Whether the area sticks out of the middle cell on the side of a step, given how far its two edges lie beyond. */
    private static boolean reaches(int step, double pastLowEdge, double pastHighEdge) {
        return step == 0 || (step < 0 ? pastLowEdge <= 0 : pastHighEdge >= 0);
    }

    /** A depth whose cells are about as large as the area. They are narrower towards the poles. */
    private int depth() {
        if (reach == 0) {
            return Cell.FULL_DEPTH;
        }
        int doublings = 0;
        while (Math.scalb(reach, doublings) < HALF_EQUATOR) {
            doublings++;
        }
        double latitude = Math.abs(center.latitude());
        return Math.max(1, Math.min(Cell.FULL_DEPTH, doublings - (latitude > 80 ? 3 : latitude > 66 ? 2 : 1)));
    }
}
