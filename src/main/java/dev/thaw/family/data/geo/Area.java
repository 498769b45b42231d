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
record Area(boolean round, double halfWidth, double halfHeight, double unit) implements Shape {
    record Hit(ScoredMember entry, Point point, double meters) {}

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

    @Override
    public Stream<Hit> search(SortedSetValue set, Point center) {
        double tall = halfHeight / Point.EARTH_RADIUS / Point.RADIANS;
        double wide = halfWidth
                / Point.EARTH_RADIUS
                / Math.cos((Math.abs(center.latitude()) + tall) * Point.RADIANS)
                / Point.RADIANS;
        Point low = new Point(center.longitude() - wide, center.latitude() - tall);
        Point high = new Point(center.longitude() + wide, center.latitude() + tall);
        double reach = round ? halfWidth : Math.hypot(halfWidth, halfHeight);
        return new Bounds(center, low, high, reach).search(set, point -> contains(center, point));
    }

    private boolean contains(Point center, Point point) {
        if (round) {
            return center.metersTo(point) <= halfWidth;
        }
        return center.metersNorthOrSouthOf(point) <= halfHeight
                && point.metersTo(new Point(center.longitude(), point.latitude())) <= halfWidth;
    }
}
