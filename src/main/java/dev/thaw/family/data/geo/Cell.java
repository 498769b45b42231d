package dev.thaw.family.data.geo;

/**
 * A square of a grid that halves the map {@code depth} times each way. Its geohash interleaves the bits of its column
 * and row, so the scores of all places inside it form one range.
 */
record Cell(long column, long row, int depth) {
    static final int FULL_DEPTH = 26;

    private static final String BASE_32 = "0123456789bcdefghjkmnpqrstuvwxyz";

    static Cell around(Point point, int depth) {
        return new Cell(
                indexOf(point.longitude(), Point.MAX_LONGITUDE, depth),
                indexOf(point.latitude(), Point.MAX_LATITUDE, depth),
                depth);
    }

    static Cell ofScore(double score) {
        long hash = (long) score;
        long column = 0;
        long row = 0;
        for (int bit = 0; bit < Integer.SIZE; bit++) {
            row |= ((hash >> (2 * bit)) & 1) << bit;
            column |= ((hash >> (2 * bit + 1)) & 1) << bit;
        }
        return new Cell(column, row, FULL_DEPTH);
    }

    /** The usual text form, whose grid reaches the poles. There are bits for ten characters; the eleventh is 0. */
    static String geohashOf(Point point) {
        long hash = new Cell(around(point, FULL_DEPTH).column, indexOf(point.latitude(), 90, FULL_DEPTH), FULL_DEPTH)
                .firstScore();
        StringBuilder text = new StringBuilder();
        for (int shift = 2 * FULL_DEPTH - 5; shift >= 0; shift -= 5) {
            text.append(BASE_32.charAt((int) (hash >> shift) & 31));
        }
        return text + "0";
    }

    long firstScore() {
        long hash = 0;
        for (int bit = 0; bit <= depth; bit++) {
            hash |= (((row >> bit) & 1) << (2 * bit)) | (((column >> bit) & 1) << (2 * bit + 1));
        }
        return hash * scoreCount();
    }

    long scoreCount() {
        return 1L << (2 * (FULL_DEPTH - depth));
    }

    /** The cell so many steps east and north, going round at the edges. */
    Cell moved(int east, int north) {
        long mask = (1L << depth) - 1;
        return new Cell(east == 0 ? column : (column + east) & mask, north == 0 ? row : (row + north) & mask, depth);
    }

    Point southWest() {
        return corner(column, row);
    }

    Point northEast() {
        return corner(column + 1, row + 1);
    }

    Point center() {
        return new Point(
                Math.min(
                        Point.MAX_LONGITUDE,
                        (southWest().longitude() + northEast().longitude()) / 2),
                Math.min(
                        Point.MAX_LATITUDE,
                        (southWest().latitude() + northEast().latitude()) / 2));
    }

    private Point corner(long atColumn, long atRow) {
        return new Point(edgeOf(atColumn, Point.MAX_LONGITUDE), edgeOf(atRow, Point.MAX_LATITUDE));
    }

    private double edgeOf(long index, double limit) {
        return -limit + Math.scalb((double) index, -depth) * (2 * limit);
    }

    private static long indexOf(double degrees, double limit, int depth) {
        return (long) Math.scalb((degrees + limit) / (2 * limit), depth);
    }
}
