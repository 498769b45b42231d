package dev.thaw.module.topk;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.module.sketch.Sketches;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TopKCommandsTest {
    @AutoClose
    private final TestEngine server = new TestEngine();

    private final Session client = server.connect();

    @BeforeEach
    void storeThreeItemsOfWhichTwoAreKept() {
        Sketches.restore(client, "k", Sketches.fixture("topk", "{\"k\":2,\"items\":{\"a\":3,\"b\":9,\"c\":1}}"));
    }

    @Test
    void onlyTheMostFrequentAreListedButAllAreCounted() {
        client.expect("TOPK.LIST k WITHCOUNT", "[\"b\", :9, \"a\", :3]");
        client.expect("TOPK.QUERY k a c", "[:1, :0]");
        client.expect("TOPK.COUNT k a b c d", "[:3, :9, :1, :0]");
        client.expect("TOPK.LIST missing", "-TopK: key does not exist");
    }

    @Test
    void resp3HasBooleansAndAMap() {
        client.call("HELLO 3");

        client.expect("TOPK.QUERY k a c", "[#t, #f]");
        client.expect("TOPK.INFO k", "{+k, :2, +width, :8, +depth, :7, +decay, ,0.9}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"TOPK.RESERVE j 3", "TOPK.ADD k a", "TOPK.INCRBY k a 1"})
    void writesAreRefused(String command) {
        assertThat(client.call(command).text()).endsWith("Thaw only reads top-k sketches");
    }
}
