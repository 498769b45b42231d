package dev.thaw.module.countmin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.module.sketch.Sketches;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CountMinCommandsTest {
    @AutoClose
    private final TestEngine server = new TestEngine();

    private final Session client = server.connect();

    @BeforeEach
    void countTwoItems() {
        client.expect("CMS.INITBYDIM k 100 3", "+OK");
        client.expect("CMS.INCRBY k a 5 b 1 a 2", "[:5, :1, :7]");
    }

    @Test
    void aToleranceDecidesTheDimensions() {
        client.expect("CMS.INITBYPROB j 0.001 0.01", "+OK");
        client.expect("CMS.INFO j", "[+width, :2000, +depth, :7, +count, :0]");
    }

    @Test
    void aCounterStopsAtItsGreatestValue() {
        client.expect("CMS.INCRBY k a 4294967295 b 1", "[-CMS: INCRBY overflow, :2]");
        client.expect("CMS.QUERY k a", "[:4294967295]");
    }

    @Test
    void aMergeMayReadItsOwnDestination() {
        client.expect("CMS.MERGE k 2 k k WEIGHTS 4 -1", "+OK");
        client.expect("CMS.QUERY k a b c", "[:21, :3, :0]");
    }

    @Test
    void aFixtureIsTheSketchThatItsItemsWouldMake() {
        assertThat(Sketches.content(
                        Sketches.fixture("countmin", "{\"width\":100,\"depth\":3,\"items\":{\"a\":7,\"b\":1}}")))
                .isEqualTo(Sketches.content(client, "k"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            CMS.INCRBY k a 1 b -1          | CMS: Number cannot be negative
            CMS.MERGE k 1 k WEIGHTS -1     | CMS: MERGE overflow
            CMS.MERGE k 2 k                | CMS: wrong number of keys
            CMS.MERGE k 1 missing          | CMS: key does not exist
            CMS.INITBYDIM k 1 1            | CMS: key already exists
            CMS.INITBYDIM j 1 5000         | CMS: the depth may be at most 4096
            CMS.INITBYDIM j 999999999999 1 | ERR Insufficient memory: a filter or sketch may take at most 512 MiB
            """)
    void aRefusedCommandChangesNothing(String command, String error) {
        client.expect(command, "-" + error);
        client.expect("CMS.QUERY k a b", "[:7, :1]");
    }
}
