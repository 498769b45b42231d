package dev.thaw.family.data.geo;

import static dev.thaw.command.CommandException.check;

import dev.thaw.command.Arguments;
import dev.thaw.value.SortedSetValue;
import java.util.List;
import java.util.stream.Stream;

/** A polygon whose edges are straight in longitude and latitude. */
record Polygon(List<Point> vertices) implements Shape {
    static Polygon read(Arguments args) {
        long count = args.nextLong(Integer.MIN_VALUE, Integer.MAX_VALUE, "invalid number of vertices");
        check(count >= 3 && 2 * count <= args.remaining(), "GEOSEARCH BYPOLYGON must have at least 3 vertices");
        return new Polygon(Stream.generate(() -> Point.read(args)).limit(count).toList());
    }

    @Override
    public double unit() {
        return 1;
    }

    /** The point of the surface above the mean of the vertices in space. */
    Point center() {
        double x = 0;
        double y = 0;
        double z = 0;
        for (Point vertex : vertices) {
            double fromAxis = Math.cos(vertex.latitude() * Point.RADIANS);
            x += fromAxis * Math.cos(vertex.longitude() * Point.RADIANS);
            y += fromAxis * Math.sin(vertex.longitude() * Point.RADIANS);
            z += Math.sin(vertex.latitude() * Point.RADIANS);
        }
        return new Point(Math.atan2(y, x) / Point.RADIANS, Math.atan2(z, Math.hypot(x, y)) / Point.RADIANS);
    }

    @Override
    public Stream<Area.Hit> search(SortedSetValue set, Point center) {

        var longitudes = vertices.stream().mapToDouble(Point::longitude).summaryStatistics();
        var latitudes = vertices.stream().mapToDouble(Point::latitude).summaryStatistics();
        Point low = new Point(longitudes.getMin(), latitudes.getMin());
        Point high = new Point(longitudes.getMax(), latitudes.getMax());
        double reach = Stream.of(
                        low,
                        high,
                        new Point(low.longitude(), high.latitude()),
                        new Point(high.longitude(), low.latitude()))
                .mapToDouble(center::metersTo)
                .max()
                .orElseThrow();
        return new Bounds(center, low, high, reach).search(set, this::contains);
    }

    /** A point is inside if a line due east from it crosses an odd number of edges. */
    private boolean contains(Point point) {
        boolean inside = false;
        Point from = vertices.get(vertices.size() - 1);
        for (Point to : vertices) {
            if ((from.latitude() > point.latitude()) != (to.latitude() > point.latitude())) {
                double share = (point.latitude() - to.latitude()) / (from.latitude() - to.latitude());
                inside ^= point.longitude() < to.longitude() + share * (from.longitude() - to.longitude());
            }
            from = to;
        }
        return inside;
    }
}
