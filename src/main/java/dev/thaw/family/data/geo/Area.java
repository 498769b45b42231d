package dev.thaw.family.data.geo;

import static dev.thaw.command.CommandException.check;

import dev.thaw.command.Arguments;
import dev.thaw.command.CommandException;
import dev.thaw.value.ScoredMember;
import dev.thaw.value.SortedSetValue;
import java.util.stream.Stream;

/**
 * A circle or an upright box around a point. Its sizes are in meters, from the center to the edge.
 *
 * @param unit the meters in the unit that the client used
 */
record Area(boolean round, double halfWidth, double halfHeight, double unit) {
    record Hit(ScoredMember entry, Point point, double meters) {}

    private static final double HALF_EQUATOR = 20_037_726.37;

    // East and north steps to a cell and its neighbours. Unsorted replies come in this order in Redis too.
    private static final int[][] NEIGHBOURS = {
        {0, 0}, {0, 1}, {0, -1}, {1, 0}, {-1, 0}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}
    };

    static Area readCircle(Arguments args) {
        double radius = args.nextDouble("need numeric radius");
        check(radius >= 0, "radius cannot be negative");
        double unit = readUnit(args);
        return new Area(true, radius * unit, radius * unit, unit);
    }

    static Area readBox(Arguments args) {
        double width = args.nextDouble("need numeric width");
        double height = args.nextDouble("need numeric height");
        check(width >= 0 && height >= 0, "height or width cannot be negative");
        double unit = readUnit(args);
        return new Area(false, width * unit / 2, height * unit / 2, unit);
    }

    static double readUnit(Arguments args) {
        return switch (args.next().toLowerCase().latin1()) {
            case "m" -> 1;
            case "km" -> 1000;
            case "ft" -> 0.3048;
            case "mi" -> 1609.34;
            default -> throw CommandException.of("unsupported unit provided. please use M, KM, FT, MI");
        };
    }

    /** The members inside, found by looking only in the cells around the center. */
    Stream<Hit> search(SortedSetValue set, Point center) {
        return coveringCells(center).flatMap(cell -> membersIn(set, cell)).<Hit>mapMulti((entry, hits) -> {
            Point point = Cell.ofScore(entry.score()).center();
            if (contains(center, point)) {
                hits.accept(new Hit(entry, point, center.metersTo(point)));
            }
        });
    }

    private boolean contains(Point center, Point point) {
        if (round) {
            return center.metersTo(point) <= halfWidth;
        }
        return center.metersNorthOrSouthOf(point) <= halfHeight
                && point.metersTo(new Point(center.longitude(), point.latitude())) <= halfWidth;
    }

    private static Stream<ScoredMember> membersIn(SortedSetValue set, Cell cell) {
        double first = (double) cell.firstScore();
        double end = first + (double) cell.scoreCount();
        return set.members(
                set.countLeading(entry -> entry.score() < first),
                set.countLeading(entry -> entry.score() < end),
                false);
    }

    private Stream<Cell> coveringCells(Point center) {
        double tall = halfHeight / Point.EARTH_RADIUS / Point.RADIANS;
        double wide = halfWidth
                / Point.EARTH_RADIUS
                / Math.cos((Math.abs(center.latitude()) + tall) * Point.RADIANS)
                / Point.RADIANS;
        Point low = new Point(center.longitude() - wide, center.latitude() - tall);
        Point high = new Point(center.longitude() + wide, center.latitude() + tall);
        Cell guess = Cell.around(center, depthAt(center));
        boolean tooSmall = !isWithin(guess.moved(-1, -1).southWest(), low)
                || !isWithin(high, guess.moved(1, 1).northEast());
        Cell middle = tooSmall && guess.depth() > 1 ? Cell.around(center, guess.depth() - 1) : guess;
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
    private int depthAt(Point center) {
        double reach = round ? halfWidth : Math.hypot(halfWidth, halfHeight);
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
