package dev.thaw.module.bloom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.bytes.Bytes;
import dev.thaw.module.FieldWriter;
import dev.thaw.module.sketch.Sketches;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.testing.Reply;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BloomCommandsTest {
    @AutoClose
    private final TestEngine server = new TestEngine();

    private final Session client = server.connect();

    @Test
    void anItemIsNewOnlyOnce() {
        client.expect("BF.MADD k a b a", "[:1, :1, :0]");
        client.expect("BF.MEXISTS k a c", "[:1, :0]");
        client.expect("BF.CARD k", ":2");
        client.call("HELLO 3");
        client.expect("BF.ADD k a", "#f");
        client.expect("BF.INFO k ITEMS", "{+Number of items inserted, :2}");
    }

    @Test
    void aFullFilterGainsALayerOfHalfTheErrorRate() {
        client.expect("BF.INSERT k CAPACITY 1 ERROR 0.0002 EXPANSION 3 ITEMS a b", "[:1, :1]");

        assertThat(client.call("BF.DEBUG k").items())
                .extracting(Reply::text)
                .containsExactly(
                        "size:2",
                        "bytes:8 bits:64 hashes:14 hashwidth:64 capacity:1 size:1 ratio:0.0001",
                        "bytes:8 bits:64 hashes:15 hashwidth:64 capacity:3 size:1 ratio:5e-05");
    }

    @Test
    void aNonScalingFilterStopsAtTheFirstItemThatDoesNotFit() {
        client.expect("BF.RESERVE k 0.001 1 NONSCALING", "+OK");
        client.expect("BF.MADD k a b c", "[:1, -ERR non scaling filter is full]");
        client.expect("BF.ADD k b", "-ERR non scaling filter is full");
        client.expect("BF.INFO k EXPANSION", "[nil]");
    }

    @Test
    void growthPastTheLimitAddsNoneOfTheItems() {
        client.expect("BF.RESERVE k 1e-300 100 EXPANSION 32768", "+OK");

        assertThat(client.call("BF.MADD k " + Sketches.items(101)).text()).contains("at most 512 MiB");
        client.expect("BF.CARD k", ":0");
    }

    @Test
    void aKeyOfAnotherTypeHasNoItemsAndTakesNone() {
        client.call("SET k v");

        client.expect("BF.EXISTS k a", ":0");
        assertThat(client.call("BF.ADD k a").text()).startsWith("WRONGTYPE");
    }

    @Test
    void valkeysFilterSaysWhyItCannotBeRead() {
        Sketches.restore(
                client,
                "k",
                FieldWriter.write("bloomfltr", 1, out -> out.number(1)).collect());

        assertThat(client.call("BF.EXISTS k a").text()).contains("Valkey's own form");
    }

    @Test
    void aFilterOfAnOldEncodingGrowsInPowersOfTwo() {
        Sketches.restore(
                client,
                "k",
                FieldWriter.write(
                                "MBbloom--",
                                1,
                                out -> out.number(0)
                                        .number(1)
                                        .number(6)
                                        .decimal(0.01)
                                        .number(7)
                                        .decimal(9.585)
                                        .number(64)
                                        .number(6)
                                        .string(Bytes.wrap(new byte[8]))
                                        .number(0))
                        .collect());
        client.call("BF.MADD k " + Sketches.items(12));

        assertThat(client.call("BF.MEXISTS k " + Sketches.items(12)).items())
                .extracting(Reply::number)
                .containsOnly(1L);
        assertThat(client.call("BF.DEBUG k").get(2).text())
                .startsWith("bytes:32 bits:256 hashes:8 hashwidth:32 capacity:23 ");
    }

    @Test
    void aFixtureIsTheFilterThatItsItemsWouldMake() {
        client.call("BF.INSERT k CAPACITY 2 ERROR 0.001 ITEMS a b c");

        assertThat(Sketches.content(Sketches.fixture(
                        "bloom", "{\"capacity\":2,\"error_rate\":0.001,\"items\":[\"a\",\"b\",\"c\"]}")))
                .isEqualTo(Sketches.content(client, "k"));
        assertThatThrownBy(() -> Sketches.fixture("bloom", "{\"size\":2}")).isInstanceOf(MalformedDataException.class);
        assertThatThrownBy(() -> Sketches.fixture("bloom", "{\"capacity\":0}"))
                .isInstanceOf(MalformedDataException.class);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            BF.RESERVE k 1 10                          | ERR error rate must be in the range (0.000000, 1.000000)
            BF.RESERVE k 0.1 0                         | ERR capacity must be in the range [1, 1073741824]
            BF.RESERVE k 0.1 10 EXPANSION              | ERR no expansion
            BF.RESERVE k 0.1 10 NONSCALING EXPANSION 2 | Nonscaling filters cannot expand
            BF.RESERVE k 0.0001 1073741824             | ERR Insufficient memory: a filter or sketch may take at most 512 MiB
            BF.INSERT k NOCREATE ITEMS a               | ERR not found
            BF.INSERT k SIZE 1 ITEMS a                 | Unknown argument received
            BF.LOADCHUNK k 1 nonsense                  | ERR received bad data
            BF.LOADCHUNK k 9 nonsense                  | ERR not found
            """)
    void aRefusedCommandMakesNoKey(String command, String error) {
        client.expect(command, "-" + error);
        client.expect("EXISTS k", ":0");
    }
}
