package dev.thaw.module.tdigest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.module.sketch.Sketches;
import dev.thaw.testing.Reply;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DigestCommandsTest {
    @AutoClose
    private final TestEngine server = new TestEngine();

    private final Session client = server.connect();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            TDIGEST.QUANTILE k 0 0.2 0.5 1      | 10 20 20 50
            TDIGEST.CDF k 5 10 15 20 50 60      | 0 0.1 0.2 0.4 0.9 1
            TDIGEST.RANK k 5 10 20 30 50 60     | -1 0 2 3 4 5
            TDIGEST.REVRANK k 5 10 20 30 50 60  | 5 4 3 1 0 -1
            TDIGEST.BYRANK k 0 1 3 4 5          | 10 20 30 50 inf
            TDIGEST.BYREVRANK k 0 1 4 5         | 50 30 10 -inf
            """)
    void aFewValuesAreKeptExactly(String command, String answers) {
        store("{\"values\":[50,10,20,20,30]}");

        assertThat(client.call(command).items()).extracting(Reply::text).containsExactly(answers.split(" ", -1));
    }

    @Test
    void manyValuesAreMergedAndEstimated() {
        store("{\"values\":" + IntStream.range(0, 10_000).boxed().toList() + "}");

        assertThat(client.call("TDIGEST.INFO k").get("Merged nodes").number()).isLessThan(100);
        assertThat(Double.parseDouble(
                        client.call("TDIGEST.QUANTILE k 0.3").get(0).text()))
                .isBetween(2990.0, 3010.0);
        assertThat(client.call("TDIGEST.RANK k 7000").get(0).number()).isBetween(6990L, 7010L);
    }

    @Test
    void aTrimmedMeanLeavesOutTheEnds() {
        store("{\"values\":[-1000,1,2,1000]}");

        client.expect("TDIGEST.TRIMMED_MEAN k 0.25 0.75", "\"1.5\"");
        assertThat(client.call("TDIGEST.TRIMMED_MEAN k 0.5 0.5").text()).contains("should be lower");
    }

    @Test
    void anEmptyDigestHasNoAnswers() {
        store("{}");
        client.call("HELLO 3");

        client.expect("TDIGEST.MIN k", ",nan");
        client.expect("TDIGEST.RANK k 1", "[:-2]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"TDIGEST.CREATE k", "TDIGEST.ADD k 1", "TDIGEST.RESET k", "TDIGEST.MERGE k 1 j"})
    void writesAreRefused(String command) {
        assertThat(client.call(command).text()).endsWith("Thaw only reads t-digests");
    }

    private void store(String fixture) {
        Sketches.restore(client, "k", Sketches.fixture("tdigest", fixture));
    }
}
