package dev.thaw.module.vectorset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.RecordedReplies;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.writer.DumpEncoder;
import dev.thaw.testing.Reply;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import dev.thaw.value.OpaqueValue;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VectorSetTypeTest {
    private static final String SAMPLE = "redis-8.8.0-vectorsets-arrays";
    private static final VectorSetType TYPE = VectorSetType.INSTANCE;
    private static final String SMALL = """
            {"projection": [[1, 0, 0], [0, 1, 1]],
             "elements": {"a": {"vector": [3, 4, 0], "attributes": {"n": [1]}}, "b": [0, 1, 1], "c": [-1, 0, 0]}}""";

    @Test
    void theSampleAnswersAsItsWriterDidButForTheLastDigitsAndTheServersOwnId() {
        assertThat(RecordedReplies.replay(SAMPLE))
                .filteredOn(exchange -> exchange.name().startsWith("V"))
                .hasSizeGreaterThan(100)
                .allSatisfy(exchange -> CloseReplies.assertClose(
                        exchange.command().toString(),
                        exchange.actual().toString(),
                        exchange.recorded().toString()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"v:q8", "v:f32", "v:bin", "v:reduced"})
    void aSampleKeepsItsContentThroughEncodingAndThroughJson(String key) {
        try (TestEngine server = RecordedReplies.serve(SAMPLE)) {
            Bytes dump = server.connect().call("DUMP " + key).content();
            OpaqueValue stored = new OpaqueValue("vectorset", 14, RdbType.MODULE_2, dump.slice(1, dump.length() - 10));
            VectorSet set = TYPE.tryDecode(stored, MemoryBudget.UNLIMITED).orElseThrow();
            set.markChanged();

            assertThat(contentOf(set.asStored())).isEqualTo(contentOf(stored));
            assertThat(contentOf(fixture(contentOf(stored)))).isEqualTo(contentOf(stored));
        }
    }

    @Test
    void aFixtureNamesItsVectorsAndAttributes() {
        Session client = serveSmall();

        assertThat(client.call("VDIM v").number()).isEqualTo(2);
        assertThat(client.call("VGETATTR v a").text()).isEqualTo("{\"n\":[1]}");
        assertThat(client.call("VSIM v VALUES 3 0 5 0").items())
                .map(Reply::text)
                .containsExactly("b", "a", "c");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[]",
                "{\"elements\":{}}",
                "{\"elements\":{\"a\":[]}}",
                "{\"elements\":{\"a\":[1],\"b\":[1,2]}}",
                "{\"elements\":{\"a\":[1]},\"dims\":1}",
                "{\"elements\":{\"a\":{\"vector\":[1],\"attrs\":1}}}",
                "{\"elements\":{\"a\":[1]},\"quantization\":\"q4\"}",
                "{\"elements\":{\"a\":[1]},\"m\":1}",
                "{\"elements\":{\"a\":{\"components\":[300],\"norm\":1,\"range\":1}}}",
                "{\"elements\":[{\"name\":\"a\",\"vector\":[1]},{\"name\":\"a\",\"vector\":[2]}]}"
            })
    void aFixtureThatStatesNoVectorSetIsRefused(String content) {
        assertThatThrownBy(() -> fixture(content)).isInstanceOf(MalformedDataException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"VADD v VALUES 3 1 2 3 d", "VREM v a", "VSETATTR v a {}"})
    void aWriteIsRefused(String command) {
        assertThat(serveSmall().call(command).text()).endsWith("is not supported: Thaw only reads vector sets");
    }

    @Test
    void randomMembersRepeatOnlyForANegativeCount() {
        Session client = serveSmall();

        assertThat(client.call("VRANDMEMBER v").text()).isIn("a", "b", "c");
        assertThat(client.call("VRANDMEMBER v 2").items()).hasSize(2).doesNotHaveDuplicates();
        assertThat(client.call("VRANDMEMBER v -7").items()).hasSize(7);
        client.expect("VRANDMEMBER v -9223372036854775808", "-ERR value is out of range");
    }

    @Test
    void aFilterMayBeLongButNotDeep() {
        Session client = serveSmall();

        assertThat(client.call("VSIM v ELE a FILTER 1" + "+1".repeat(20_000)).items())
                .hasSize(1);
        for (String opening : List.of("(", "!", "2**")) {
            client.expect(
                    "VSIM v ELE a FILTER " + opening.repeat(20_000) + "1",
                    "-ERR a FILTER expression is limited to 128 levels of nesting");
        }
    }

    @Test
    void aDamagedSetIsRefusedOrBreaksNoCommand() {
        // The fuzz target takes the encoding version in one byte, in the place of the module's id of nine.
        byte[] sound = fixture(SMALL).payload().slice(8).copy().toSharedArray();
        sound[0] = 0;
        Random random = new Random(1);
        for (int round = 0; round < 2000; round++) {
            byte[] input = sound.clone();
            for (int changes = 1 + random.nextInt(2); changes > 0; changes--) {
                input[random.nextInt(input.length)] = (byte) random.nextInt(random.nextBoolean() ? 4 : 256);
            }
            assertThatCode(() -> VectorSetFuzzer.fuzzerTestOneInput(input))
                    .as("round %d", round)
                    .doesNotThrowAnyException();
        }
    }

    static OpaqueValue fixture(String content) {
        return TYPE.valueOf(Bytes.of(content), MemoryBudget.UNLIMITED);
    }

    private static Session serveSmall() {
        Session client = new TestEngine("--save=").connect();
        client.expect("RESTORE v 0 " + Words.quote(DumpEncoder.of(fixture(SMALL))), "+OK");
        return client;
    }

    private static String contentOf(OpaqueValue stored) {
        return TYPE.contentOf(stored, MemoryBudget.UNLIMITED).orElseThrow().text();
    }
}
