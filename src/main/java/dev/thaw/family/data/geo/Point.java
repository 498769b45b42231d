package dev.thaw.family.data.geo;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandException;
import dev.thaw.family.data.support.Arithmetic;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.SortedSetValue;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Optional;
import java.util.OptionalDouble;

/** A place on the Earth, in degrees. The constants and formulas are Redis's, so that distances agree to the digit. */
record Point(double longitude, double latitude) {
    static final double MAX_LONGITUDE = 180;

    /** Where the square Mercator map ends. */
    static final double MAX_LATITUDE = 85.05112878;

    static final double EARTH_RADIUS = 6_372_797.560856;
    static final double RADIANS = Math.PI / 180;

    static Point read(Arguments args) {
        Point point = new Point(args.nextDouble(), args.nextDouble());
        if (Math.abs(point.longitude) > MAX_LONGITUDE || Math.abs(point.latitude) > MAX_LATITUDE) {
            throw CommandException.of(
                    "invalid longitude,latitude pair " + fixed(point.longitude, 6) + "," + fixed(point.latitude, 6));
        }
        return point;
    }

    static Optional<Point> of(SortedSetValue set, Bytes member) {
        OptionalDouble score = set.scoreOf(member);
        return score.isPresent() ? Optional.of(Cell.ofScore(score.getAsDouble()).center()) : Optional.empty();
    }

    static String fixed(double number, int places) {
        return Double.isFinite(number)
                ? new BigDecimal(number)
                        .setScale(places, RoundingMode.HALF_EVEN)
                        .toPlainString()
                : Doubles.format(number).text();
    }

    /** By the haversine formula. */
    double metersTo(Point other) {
        double across = Math.sin((other.longitude * RADIANS - longitude * RADIANS) / 2);
        if (across == 0) {
            return metersNorthOrSouthOf(other);
        }
        double along = Math.sin((other.latitude * RADIANS - latitude * RADIANS) / 2);
        double haversine =
                along * along + Math.cos(latitude * RADIANS) * Math.cos(other.latitude * RADIANS) * across * across;
        return 2 * EARTH_RADIUS * Math.asin(Math.min(1, Math.sqrt(haversine)));
    }

    double metersNorthOrSouthOf(Point other) {
        return EARTH_RADIUS * Math.abs(other.latitude * RADIANS - latitude * RADIANS);
    }

    /** Redis 8 gives the shortest digits that name each coordinate, where 7.4 gives 17 places. */
    void reply(Call call) {
        ReplyWriter reply = call.reply().array(2);
        if (call.followsRedis8()) {
            reply.decimal(longitude).decimal(latitude);
        } else {
            reply.decimal(Arithmetic.format(new BigDecimal(longitude)))
                    .decimal(Arithmetic.format(new BigDecimal(latitude)));
        }
    }
}
