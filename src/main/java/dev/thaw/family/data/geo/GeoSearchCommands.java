package dev.thaw.family.data.geo;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.OVERWRITE;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.command.CommandBuilder;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.data.support.StoredResult;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.SortedSetValue;
import java.util.List;
import java.util.Map;

/** The places within an area. */
public final class GeoSearchCommands {
    private static final String UNIT = " <M | KM | FT | MI>";
    private static final String ORDER = " [ASC | DESC] [COUNT count [ANY]]";
    private static final String DETAILS = ORDER + " [WITHCOORD] [WITHDIST] [WITHHASH]";
    private static final String STORE = " [STORE key | STOREDIST key]";
    private static final String AROUND_POINT = "key longitude latitude radius" + UNIT + DETAILS;
    private static final String AROUND_MEMBER = "key member radius" + UNIT + DETAILS;
    private static final String AREA = " [FROMMEMBER member | FROMLONLAT longitude latitude] <BYRADIUS radius" + UNIT
            + " | BYBOX width height" + UNIT + " | BYPOLYGON num-vertices longitude latitude [longitude latitude ...]>";

    private static final Map<String, Integer> OPERANDS = Map.of("COUNT", 1, "STORE", 1, "STOREDIST", 1);

    public static final Family FAMILY = Family.of(
            Group.GEO,
            declare("GEOSEARCH", "key" + AREA + DETAILS, -7, GeoQuery.Form.OPTIONS)
                    .flags(READONLY)
                    .summary("Lists the places within a circle, a box or a polygon."),
            declare("GEOSEARCHSTORE", "destination source" + AREA + ORDER + " [STOREDIST]", -8, GeoQuery.Form.OPTIONS)
                    .flags(WRITE, DENYOOM)
                    .keys(OVERWRITE.at(1), READ.at(2))
                    .summary("Stores the places within a circle, a box or a polygon."),
            storingRadius("GEORADIUS", AROUND_POINT, 6, GeoQuery.Form.POINT)
                    .summary("Lists or stores the places near a point."),
            storingRadius("GEORADIUSBYMEMBER", AROUND_MEMBER, 5, GeoQuery.Form.MEMBER)
                    .summary("Lists or stores the places near another."),
            declare("GEORADIUS_RO", AROUND_POINT, -6, GeoQuery.Form.POINT)
                    .flags(READONLY)
                    .summary("Lists the places near a point."),
            declare("GEORADIUSBYMEMBER_RO", AROUND_MEMBER, -5, GeoQuery.Form.MEMBER)
                    .flags(READONLY)
                    .summary("Lists the places near another."));

    private GeoSearchCommands() {}

    private static CommandBuilder declare(String name, String syntax, int arity, GeoQuery.Form form) {
        return command(name, syntax).arity(arity).keys(READ.at(1)).handler(call -> {
            Database db = call.db();
            ReplyWriter reply = call.reply();
            GeoQuery query = new GeoQuery(db, call.args(), form);
            List<Area.Hit> hits = query.run(db.memory());
            if (query.destination().isPresent()) {
                SortedSetValue result = SortedSetValue.of(hits.stream().map(query::toStore), db.memory());
                String event = form == GeoQuery.Form.OPTIONS ? "geosearchstore" : "georadiusstore";
                if (query.isByPolygon()) {
                    StoredResult.putAndRestate(call, query.destination().get(), result, KeyEvent.sortedSet(event));
                } else {
                    db.putResult(query.destination().get(), result, KeyEvent.sortedSet(event));
                }
                reply.integer(result.size());
            } else {
                reply.array(hits.size());
                hits.forEach(hit -> query.describe(hit, call));
            }
        });
    }

    private static CommandBuilder storingRadius(String name, String syntax, int words, GeoQuery.Form form) {
        return declare(name, syntax + STORE, -words, form)
                .flags(WRITE, DENYOOM)
                .keys(
                        READ.at(1),
                        OVERWRITE.after("STORE", words, OPERANDS),
                        OVERWRITE.after("STOREDIST", words, OPERANDS));
    }
}
