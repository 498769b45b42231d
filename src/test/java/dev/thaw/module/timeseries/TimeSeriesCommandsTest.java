package dev.thaw.module.timeseries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.resp.Request;
import dev.thaw.testing.Reply;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeSeriesCommandsTest {
    @AutoClose
    private final TestEngine server = new TestEngine();

    private final Session client = server.connect();

    @ParameterizedTest
    @CsvSource(delimiterString = "->", textBlock = """
            RANGE k 12 30                                         -> 12=3 30=NaN
            REVRANGE k - + COUNT 2                                -> 41=8 30=NaN
            RANGE k - + FILTER_BY_TS 41 10 7 FILTER_BY_VALUE 2 9  -> 41=8
            RANGE k - + AGGREGATION count 10 COUNT 1              -> 10=2
            RANGE k - + AGGREGATION min,max,countnan 10           -> 10=1,3,0 30=NaN,NaN,1 40=8,8,0
            RANGE k - + AGGREGATION sum,last 10 EMPTY             -> 10=4,3 20=0,3 30=0,3 40=8,8
            REVRANGE k - + AGGREGATION max 10 EMPTY               -> 40=8 30=NaN 20=NaN 10=3
            RANGE k - + AGGREGATION sum 10 BUCKETTIMESTAMP mid    -> 15=4 45=8
            RANGE k 1 + ALIGN start AGGREGATION sum 10            -> 1=1 11=3 41=8
            RANGE k - + ALIGN 50 AGGREGATION sum 100              -> 0=12
            RANGE k 10 12 AGGREGATION twa 10                      -> 10=2
            RANGE k 11 11 AGGREGATION twa 10 EMPTY                -> 10=2
            """)
    void aRangeIsFilteredAndAggregated(String query, String rows) {
        client.call("TS.CREATE k");
        client.call("TS.MADD k 41 8 k 10 1 k 30 nan k 12 3");

        assertThat(rows("TS." + query)).isEqualTo(rows);
    }

    @ParameterizedTest
    @CsvSource({"first, 5, 2", "last, 5, 5", "min, 5, 2", "max, 5, 5", "sum, 5, 7", "last, nan, 2"})
    void thePolicySettlesASecondValue(String policy, String offered, String kept) {
        client.call("TS.ADD k 1 2");

        assertThat(client.call("TS.ADD k 1 5").text()).startsWith("ERR TSDB: Error at upsert");
        client.expect("TS.ADD k 1 " + offered + " ON_DUPLICATE " + policy, ":1");
        assertThat(rows("TS.RANGE k - +")).isEqualTo("1=" + kept);
    }

    @Test
    void ignoreDropsASampleNearTheLast() {
        client.call("TS.ADD k 10 1 DUPLICATE_POLICY last IGNORE 5 0.5");

        client.expect("TS.MADD k 12 1.5 k 13 2 k 19 2", "[:10, :13, :19]");
    }

    @Test
    void retentionCountsBackFromTheLastSample() {
        client.call("TS.ADD k 1 1 RETENTION 10");

        client.expect(
                "TS.MADD k 20 2 k 9 3 k 10 4 missing 1 1",
                "[:20, -ERR TSDB: Timestamp is older than retention, :10, -ERR TSDB: the key is not a TSDB key]");
        assertThat(rows("TS.RANGE k - +")).isEqualTo("10=4 20=2");
    }

    @Test
    void aCounterStepsFromItsLastValueAtTheServersTime() {
        client.expect("TS.INCRBY k 5 TIMESTAMP 1", ":1");
        long now = client.call("TS.DECRBY k 4.75").number();

        assertThat(now).isEqualTo(server.clock().millis());
        client.expect("TS.GET k", "[:" + now + ", +2.5E-1]");
        assertThat(client.call("TS.INCRBY k 1 TIMESTAMP 2").text()).contains("must be equal to or higher");
    }

    @Test
    void aRuleWritesEachBucketOnceItHasClosed() {
        link("sum");
        client.call("TS.MADD k 1 1 k 2 2 k 11 4 k 25 8");

        assertThat(rows("TS.RANGE j - +")).isEqualTo("0=3 10=4");
        assertThat(rows("TS.RANGE j - + LATEST")).isEqualTo("0=3 10=4 20=8");
        client.expect("TS.CREATERULE j k AGGREGATION sum 5", "-ERR TSDB: the source key already has a source rule");
        client.expect("TS.DELETERULE k j", "+OK");
        client.expect("TS.GET j LATEST", "[:10, +4]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sum", "min", "first", "last", "countall", "countnan"})
    void aDestinationFollowsLateSamplesAndDeletionsAcrossRestores(String aggregator) {
        link(aggregator);
        Random random = new Random(1);
        for (int step = 0; step < 400; step++) {
            int time = random.nextInt(80);
            client.call(
                    step % 4 == 3
                            ? "TS.DEL k " + time + " " + (time + random.nextInt(40))
                            : "TS.ADD k " + time + " " + (step % 5 == 0 ? "nan" : Integer.toString(step))
                                    + " ON_DUPLICATE last");
            client.send(Request.wordsOf("RESTORE", "k", 0, client.call("DUMP k").content(), "REPLACE"));
            client.expectNext("+OK");

            List<Reply> last = client.call("TS.GET k").items();
            long open = last.isEmpty() ? 0 : last.get(0).number() / 10 * 10;
            String closed = open == 0 ? "" : rows("TS.RANGE k - " + (open - 1) + " AGGREGATION " + aggregator + " 10");
            assertThat(rows("TS.RANGE j - +")).as("step %d", step).isEqualTo(closed);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"DEL j", "RENAME j other", "SET j text"})
    void aRuleEndsWithItsDestination(String command) {
        link("sum");
        client.call(command);

        client.expect("TS.MADD k 1 1 k 11 1", "[:1, :11]");
        assertThat(client.call("TS.INFO k").get("rules").items()).isEmpty();
    }

    @Test
    void aCopyDoesNotFeedTheDestinationOfItsOriginal() {
        link("sum");
        client.call("COPY k copy");

        client.expect("TS.MADD copy 1 1 copy 11 1", "[:1, :11]");
        client.expect("TS.RANGE j - +", "[]");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "->", textBlock = """
            room=a                -> ["x", "y"]
            room=(a,b) unit=      -> ["y", "z"]
            room=(a,b) unit!=     -> ["x"]
            room=a unit!=C        -> ["y"]
            room=(a,b) room!=(a)  -> ["z"]
            room!=a               -> -ERR TSDB: please provide at least one matcher
            room=(a               -> -ERR TSDB: failed parsing labels
            """)
    void seriesAreFoundByLabels(String filter, String reply) {
        addRooms();

        client.expect("TS.QUERYINDEX " + filter, reply);
    }

    @Test
    void groupsAreReducedInBothProtocols() {
        addRooms();
        String query = "TS.MRANGE - + WITHLABELS FILTER room=a GROUPBY room REDUCE sum";

        client.expect(query, """
                [["room=a", [["room", "a"], ["__reducer__", "sum"], ["__source__", "x,y"]], [[:1, +3]]]]""");
        client.expect("TS.MGET SELECTED_LABELS unit FILTER room=b", """
                [["z", [["unit", nil]], [:1, +4]]]""");
        client.call("HELLO 3");
        client.expect(query, """
                {"room=a", [{"room", "a"}, {"reducers", ["sum"]}, {"sources", ["x", "y"]}, [[:1, ,3]]]}""");
    }

    @Test
    void aSearchNeedsTheRightToReadEveryKey() {
        addRooms();
        client.call("ACL SETUSER narrow on nopass ~x +@all");
        client.call("AUTH narrow any");

        assertThat(client.call("TS.MGET FILTER room=a").text()).startsWith("NOPERM");
        assertThat(client.call("TS.QUERYINDEX room=a").text()).startsWith("NOPERM");
    }

    @Test
    void emptyBucketsAreLimited() {
        client.call("TS.ADD k 0 1");
        client.call("TS.ADD k 9223372036854775807 1");

        client.expect(
                "TS.RANGE k - + AGGREGATION sum 1 EMPTY",
                "-ERR TSDB: EMPTY would report more than a million empty buckets");
        assertThat(rows("TS.RANGE k - + COUNT 2 AGGREGATION sum 1 EMPTY")).isEqualTo("0=1 1=0");
    }

    @Test
    void theLogHoldsTheTimesThatTheServerChose(@TempDir Path directory) {
        String[] flags = {"--dir", directory.toString(), "--appendonly", "yes", "--save="};
        Reply dump;
        try (TestEngine first = new TestEngine(flags)) {
            Session writer = first.connect();
            for (String command : List.of(
                    "TS.ADD k * 1", "TS.MADD k * 2 missing * 1", "TS.INCRBY k 1", "TS.DECRBY k 3 TIMESTAMP *")) {
                first.advance(Duration.ofSeconds(1));
                writer.call(command);
            }
            dump = writer.call("DUMP k");
        }
        try (TestEngine second = new TestEngine(flags)) {
            assertThat(second.connect().call("DUMP k")).isEqualTo(dump);
        }
    }

    private void link(String aggregator) {
        client.call("TS.CREATE k");
        client.call("TS.CREATE j");
        client.expect("TS.CREATERULE k j AGGREGATION " + aggregator + " 10", "+OK");
    }

    private void addRooms() {
        client.call("TS.ADD x 1 1 LABELS room a unit C");
        client.call("TS.ADD y 1 2 LABELS room a");
        client.call("TS.ADD z 1 4 LABELS room b");
    }

    /** A range as {@code time=value,value time=value,value}. */
    private String rows(String query) {
        Reply reply = client.call(query);
        assertThat(reply.type()).as("%s", reply).isEqualTo('*');
        return reply.items().stream()
                .map(row -> row.get(0).number()
                        + row.items().stream().skip(1).map(Reply::text).collect(Collectors.joining(",", "=", "")))
                .collect(Collectors.joining(" "));
    }
}
