package dev.thaw.family.data.geo;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.READ;
import static dev.thaw.command.KeyUse.UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.data.zset.Scoring;
import dev.thaw.keyspace.Database;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.ScoredMember;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Single places. */
public final class GeoCommands {
    public static final Family FAMILY = Family.of(
            Group.GEO,
            command("GEOADD", "key [NX | XX] [CH] longitude latitude member [longitude latitude member ...]")
                    .arity(-5)
                    .flags(WRITE, DENYOOM)
                    .keys(UPDATE.at(1))
                    .summary("Adds places, or moves them.")
                    .handler(GeoCommands::geoadd),
            command("GEODIST", "key member1 member2 [M | KM | FT | MI]")
                    .arity(-4)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Gives the distance between two places.")
                    .handler(GeoCommands::geodist),
            forEachPlace("GEOPOS", Point::reply, ReplyWriter::nilArray).summary("Gives the coordinates of places."),
            forEachPlace("GEOHASH", (point, call) -> call.reply().bulk(Cell.geohashOf(point)), ReplyWriter::nil)
                    .summary("Gives the geohashes of places."));

    private GeoCommands() {}

    static Bytes distance(double amount) {
        return Bytes.of(Point.fixed(amount, 4));
    }

    private static CommandBuilder forEachPlace(
            String name, BiConsumer<Point, Call> found, Consumer<ReplyWriter> missing) {
        return command(name, "key [member [member ...]]")
                .flags(READONLY)
                .keys(READ.at(1))
                .handler(call -> {
                    Arguments args = call.args();
                    ReplyWriter reply = call.reply();
                    SortedSetValue set = call.db().read(args.next(), Type.ZSET);
                    reply.array(args.remaining());
                    for (Bytes member : args.rest()) {
                        Point.of(set, member)
                                .ifPresentOrElse(point -> found.accept(point, call), () -> missing.accept(reply));
                    }
                });
    }

    private static void geoadd(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        Set<Scoring.Option> options =
                Scoring.readOptions(args, Scoring.Option.NX, Scoring.Option.XX, Scoring.Option.CH);
        checkSyntax(args.hasNext()
                && args.remaining() % 3 == 0
                && !options.containsAll(List.of(Scoring.Option.NX, Scoring.Option.XX)));
        List<ScoredMember> members = new ArrayList<>();
        while (args.hasNext()) {
            long score = Cell.around(Point.read(args), Cell.FULL_DEPTH).firstScore();
            members.add(new ScoredMember(args.next(), (double) score));
        }
        new Scoring(options).apply(db, key, members, reply);
    }

    private static void geodist(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        List<Bytes> members = args.next(2);
        checkSyntax(args.remaining() <= 1);
        double unit = args.hasNext() ? Area.readUnit(args) : 1;
        SortedSetValue set = db.read(key, Type.ZSET);
        reply.bulkOrNil(Point.of(set, members.get(0))
                .flatMap(from -> Point.of(set, members.get(1)).map(to -> distance(from.metersTo(to) / unit))));
    }
}
