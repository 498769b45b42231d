package dev.thaw.family.data.geo;

import static dev.thaw.command.CommandException.check;
import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.Flag;
import dev.thaw.family.data.support.WorkingList;
import dev.thaw.keyspace.Database;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.ScoredMember;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.Type;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What GEOSEARCH and its older kin ask for. */
final class GeoQuery {
    /** How the area is given: as a circle around a point or a member, or by options. */
    enum Form {
        POINT,
        MEMBER,
        OPTIONS
    }

    private enum Option {
        WITHDIST,
        WITHHASH,
        WITHCOORD,
        ANY
    }

    // A hit with its point and its ScoredMember.
    private static final long BYTES_PER_HIT = 112;

    private final Arguments args;
    private final SortedSetValue set;
    private final Set<Option> options = EnumSet.noneOf(Option.class);
    private @Nullable Point center;
    private boolean centerIsMember;
    private @Nullable Shape area;
    private @Nullable Comparator<Area.Hit> order;
    private long count = Long.MAX_VALUE;
    private Optional<Bytes> destination = Optional.empty();
    private boolean storesDistances;

    GeoQuery(Database db, Arguments args, Form form) {
        this.args = args;
        boolean mayStore = args.command().has(Flag.WRITE);
        if (form == Form.OPTIONS && mayStore) {
            destination = Optional.of(args.next());
        }
        this.set = db.read(args.next(), Type.ZSET);
        if (form == Form.MEMBER && set.isEmptyCollection()) {
            args.next(3); // With no key, Redis does not look at the member or the radius.
        } else if (form != Form.OPTIONS) {
            center = form == Form.POINT ? Point.read(args) : readMember();
            area = Area.readCircle(args);
        }
        while (args.hasNext()) {
            if (!(form == Form.OPTIONS && readArea()) && !(mayStore && readStore(form))) {
                readOption();
            }
        }
        checkCombination(form);
    }

    Optional<Bytes> destination() {
        return destination;
    }

    boolean isByPolygon() {
        return area instanceof Polygon;
    }

    List<Area.Hit> run(MemoryBudget budget) {
        if (set.isEmptyCollection()) {
            return List.of();
        }
        Stream<Area.Hit> hits = requireNonNull(area).search(set, requireNonNull(center));
        if (options.contains(Option.ANY)) {
            hits = hits.limit(count);
        } else if (order == null && count != Long.MAX_VALUE) {
            order = Comparator.comparingDouble(Area.Hit::meters);
        }
        List<Area.Hit> found = WorkingList.of(hits, budget, BYTES_PER_HIT);
        if (order != null) {
            found.sort(order);
        }
        return found.subList(0, (int) Math.min(count, found.size()));
    }

    ScoredMember toStore(Area.Hit hit) {
        return storesDistances ? new ScoredMember(hit.entry().member(), distanceOf(hit)) : hit.entry();
    }

    void describe(Area.Hit hit, Call call) {
        ReplyWriter reply = call.reply();
        if (detailCount() > 0) {
            reply.array(1 + detailCount());
        }
        reply.bulk(hit.entry().member());
        if (options.contains(Option.WITHDIST)) {
            reply.bulk(GeoCommands.distance(distanceOf(hit)));
        }
        if (options.contains(Option.WITHHASH)) {
            reply.integer((long) hit.entry().score());
        }
        if (options.contains(Option.WITHCOORD)) {
            hit.point().reply(call);
        }
    }

    private double distanceOf(Area.Hit hit) {
        return hit.meters() / requireNonNull(area).unit();
    }

    private long detailCount() {
        return options.size() - (options.contains(Option.ANY) ? 1L : 0L);
    }

    private @Nullable Point readMember() {
        Optional<Point> point = Point.of(set, args.next());
        check(point.isPresent() || set.isEmptyCollection(), "could not decode requested zset member");
        centerIsMember = true;
        return point.orElse(null);
    }

    private boolean readArea() {
        if (isByPolygon()) {
            return false;
        }
        if (area == null && center == null && !centerIsMember && args.accept("BYPOLYGON", 2)) {
            Polygon polygon = Polygon.read(args);
            area = polygon;
            center = polygon.center();
        } else if ((center == null || centerIsMember) && args.accept("FROMMEMBER", 1)) {
            center = readMember();
        } else if (!centerIsMember && args.accept("FROMLONLAT", 2)) {
            center = Point.read(args);
        } else if ((area == null || isCircle()) && args.accept("BYRADIUS", 2)) {
            area = Area.readCircle(args);
        } else if ((area == null || !isCircle()) && args.accept("BYBOX", 3)) {
            area = Area.readBox(args);
        } else {
            return false;
        }
        return true;
    }

    private boolean isCircle() {
        return area instanceof Area sized && sized.round();
    }

    private boolean readStore(Form form) {
        boolean distances = args.accept("STOREDIST");
        if (!distances && (form == Form.OPTIONS || !args.accept("STORE"))) {
            return false;
        }
        storesDistances = distances;
        destination = form == Form.OPTIONS ? destination : Optional.of(args.next());
        return true;
    }

    private void readOption() {
        if (args.accept("ASC")) {
            order = Comparator.comparingDouble(Area.Hit::meters);
        } else if (args.accept("DESC")) {
            order = Comparator.comparingDouble(Area.Hit::meters).reversed();
        } else if (args.accept("COUNT")) {
            count = Math.min(args.nextLong(), Integer.MAX_VALUE);
            check(count > 0, "COUNT must be > 0");
        } else {
            options.add(args.nextOf(Option.values()));
        }
    }

    private void checkCombination(Form form) {
        String name = args.words().get(0).latin1();
        check(
                destination.isEmpty() || detailCount() == 0,
                (form == Form.OPTIONS ? "GEOSEARCHSTORE" : "STORE option in GEORADIUS")
                        + " is not compatible with WITHDIST, WITHHASH and WITHCOORD options");
        if (form == Form.OPTIONS) {
            check(
                    center != null || centerIsMember,
                    "exactly one of FROMMEMBER or FROMLONLAT can be specified for " + name);
            check(area != null, "exactly one of BYRADIUS and BYBOX can be specified for " + name);
        }
        check(!options.contains(Option.ANY) || count != Long.MAX_VALUE, "the ANY argument requires COUNT argument");
    }
}
