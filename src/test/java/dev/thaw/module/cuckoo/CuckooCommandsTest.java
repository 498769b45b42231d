package dev.thaw.module.cuckoo;

import static dev.thaw.command.CommandException.check;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.bytes.Bytes;
import dev.thaw.module.sketch.Growth;
import dev.thaw.module.sketch.Sketches;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class CuckooCommandsTest {
    @AutoClose
    private final TestEngine server = new TestEngine();

    private final Session client = server.connect();

    @Test
    void copiesAreCountedAndRemovedOneAtATime() {
        client.expect("CF.INSERT k ITEMS a a", "[:1, :1]");
        client.expect("CF.INSERTNX k ITEMS a b", "[:0, :1]");
        client.expect("CF.DEL k a", ":1");
        client.expect("CF.COUNT k a", ":1");
        client.expect("CF.DEL k c", ":0");
        client.expect("CF.DEL missing a", "-Not found");
    }

    @Test
    void aFullFilterKeepsAllThatItHas() {
        client.expect("CF.RESERVE k 8 EXPANSION 0", "+OK");
        client.call("CF.INSERT k ITEMS " + Sketches.items(100));
        String before = Sketches.content(client, "k");

        client.expect("CF.ADD k a", "-Filter is full");
        client.expect("CF.INSERT k ITEMS a", "[:-1]");
        client.call("HELLO 3");
        client.expect("CF.INSERT k ITEMS a", "[#f]");
        assertThat(Sketches.content(client, "k")).isEqualTo(before);
    }

    @Test
    void deletionsGiveLayersBackAndLoseNoItem() {
        client.call("CF.RESERVE k 32 EXPANSION 2");
        client.call("CF.INSERT k ITEMS " + Sketches.items(200));
        assertThat(client.call("CF.INFO k").get("Number of filters").number()).isGreaterThan(2);

        IntStream.range(5, 200).forEach(i -> client.call("CF.DEL k item" + i));
        client.expect("CF.COMPACT k", "+OK");

        assertThat(client.call("CF.INFO k").get("Number of filters").number()).isEqualTo(1);
        client.expect("CF.MEXISTS k " + Sketches.items(5), "[:1, :1, :1, :1, :1]");
    }

    @Test
    void refusedGrowthTakesBackEveryInsertionAndEviction() {
        List<Bytes> items =
                IntStream.range(0, 1000).mapToObj(i -> Bytes.of("item" + i)).toList();
        Growth twoLayers = (present, added) -> check(present + added <= 256, "no room");
        CuckooFilter filter = CuckooFilter.create(Settings.of(128), twoLayers);
        filter.addAll(items.subList(0, 60), false, twoLayers);
        String before = Sketches.content(filter.asStored());

        assertThatThrownBy(() -> filter.addAll(items.subList(60, 1000), false, twoLayers))
                .hasMessage("ERR no room");
        assertThat(Sketches.content(filter.asStored())).isEqualTo(before);
    }

    @Test
    void aFilterOf32LayersTakesNoMore() {
        client.call("CF.INSERT k CAPACITY 4 ITEMS " + Sketches.items(200));

        client.expect("CF.ADD k a", "-Maximum expansions reached");
    }

    @Test
    void aChunkMustLieWithinALayer() {
        client.call("CF.RESERVE k 4");

        client.expect("CF.LOADCHUNK k 5 abcd", "+OK");
        client.expect("CF.LOADCHUNK k 6 abcd", "-Couldn't load chunk!");
        client.expect("CF.LOADCHUNK k -9223372036854775808 abcd", "-Couldn't load chunk!");
        client.expect("CF.LOADCHUNK other 1 " + "x".repeat(DumpHeader.SIZE), "-Couldn't create filter!");
    }

    @Test
    void aFixtureIsTheFilterThatItsItemsWouldMake() {
        client.call("CF.INSERT k CAPACITY 10 ITEMS a a b");

        assertThat(Sketches.content(Sketches.fixture("cuckoo", "{\"capacity\":10,\"items\":[\"a\",\"a\",\"b\"]}")))
                .isEqualTo(Sketches.content(client, "k"));
    }
}
