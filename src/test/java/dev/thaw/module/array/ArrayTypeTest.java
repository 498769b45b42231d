package dev.thaw.module.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.RecordedReplies;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.resp.Protocol;
import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.Comparison;
import dev.thaw.testing.Peer;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import dev.thaw.value.OpaqueValue;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArrayTypeTest {
    private static final String SAMPLE = "redis-8.8.0-vectorsets-arrays";
    private static final ArrayType TYPE = ArrayType.INSTANCE;

    @Test
    void theSampleAnswersAsItsWriterDid() {
        assertThat(RecordedReplies.replay(SAMPLE))
                .filteredOn(exchange -> exchange.name().startsWith("AR"))
                .isNotEmpty()
                .allSatisfy(exchange -> assertThat(exchange.actual())
                        .as("%s", exchange.command())
                        .isEqualTo(exchange.recorded()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a:mixed", "a:sparse", "a:ring"})
    void aSampleKeepsItsContentThroughEncodingAndThroughJson(String key) {
        try (TestEngine server = RecordedReplies.serve(SAMPLE)) {
            Bytes dump = server.connect().call("DUMP " + key).content();
            OpaqueValue stored = arrayOf(dump.slice(1, dump.length() - 10));
            SparseArray array = TYPE.tryDecode(stored, MemoryBudget.UNLIMITED).orElseThrow();
            array.markChanged();

            assertThat(contentOf(array.asStored())).isEqualTo(contentOf(stored));
            assertThat(contentOf(fixture(contentOf(stored)))).isEqualTo(contentOf(stored));
        }
    }

    @Test
    void aFixtureIsAListWithNullsForGapsOrAnObjectOfIndexes() {
        assertThat(contentOf(fixture("[\"a\", null, 7]")))
                .isEqualTo("{\"next\":\"0\",\"items\":{\"0\":\"a\",\"2\":\"7\"}}");
        assertThat(contentOf(fixture("{\"items\": {\"18446744073709551614\": \"z\", \"1\": \"a\"}, \"next\": 2}")))
                .isEqualTo("{\"next\":\"2\",\"items\":{\"1\":\"a\",\"18446744073709551614\":\"z\"}}");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[]",
                "[null]",
                "[[1]]",
                "7",
                "{\"items\":[1],\"nxt\":1}",
                "{\"items\":{\"-1\":1}}",
                "{\"items\":{\"1\":1,\"01\":2}}",
                "{\"items\":{\"18446744073709551615\":1}}"
            })
    void aFixtureThatStatesNoArrayIsRefused(String content) {
        assertThatThrownBy(() -> fixture(content)).isInstanceOf(MalformedDataException.class);
    }

    @Test
    void dumpsGoToRedisAndBackWithEveryNumberAsTyped(@TempDir Path directory) throws ServerException {
        String numbers =
                new Random(1).doubles(3000).mapToObj(ArrayTypeTest::someNumber).collect(Collectors.joining(" "));
        try (Comparison servers = new Comparison(Peer.REDIS_88.start(directory));
                Comparison.Pair both = servers.connect(Protocol.RESP2)) {
            both.check("ARINSERT a \"\" -0.0 1e3 007 -1152921504606846977 1152921504606846976.0 " + "long".repeat(30)
                    + " " + numbers);
            both.check("ARSET a 18446744073709551614 last");
            both.thaw()
                    .expect(
                            "RESTORE b 0 "
                                    + Words.quote(both.redis().call("DUMP a").content()),
                            "+OK");
            both.redis()
                    .expect(
                            "RESTORE b 0 "
                                    + Words.quote(both.thaw().call("DUMP a").content()),
                            "+OK");

            both.check("ARSCAN b 0 18446744073709551614");
            both.check("ARNEXT b");
            both.check("ARLEN b");
        }
    }

    @Test
    void aDamagedArrayIsRefusedOrBreaksNoCommand() {
        byte[] sound = HexFormat.of()
                .parseHex("04010200030268690101ff00000000000000" + "0202000000000000f83f" + "81fffffffffffffff0000161");
        assertThat(contentOf(arrayOf(Bytes.wrap(sound)))).contains("\"1\":\"255\"", "\"2\":\"1.5\"");
        Random random = new Random(1);
        for (int round = 0; round < 2000; round++) {
            byte[] input = sound.clone();
            for (int changes = 1 + random.nextInt(2); changes > 0; changes--) {
                input[random.nextInt(input.length)] = (byte) random.nextInt(random.nextBoolean() ? 4 : 256);
            }
            assertThatCode(() -> ArrayFuzzer.fuzzerTestOneInput(input))
                    .as("round %d", round)
                    .doesNotThrowAnyException();
        }
    }

    @Test
    void theLettersThatMadeUpAllEventsBeforeArraysStillDo() {
        Session client = new TestEngine("--save=").connect();
        client.expect("CONFIG SET notify-keyspace-events g$lshzxetdE", "+OK");

        assertThat(client.call("CONFIG GET notify-keyspace-events").get(1).text())
                .isEqualTo("AE");
    }

    private static String someNumber(double fraction) {
        int places = (int) (fraction * 1e6) % 18;
        return BigDecimal.valueOf(fraction * 1000)
                .setScale(places, RoundingMode.DOWN)
                .toPlainString();
    }

    private static OpaqueValue arrayOf(Bytes payload) {
        return new OpaqueValue("array", 14, RdbType.ARRAY, payload);
    }

    private static OpaqueValue fixture(String content) {
        return TYPE.valueOf(Bytes.of(content), MemoryBudget.UNLIMITED);
    }

    private static String contentOf(OpaqueValue stored) {
        return TYPE.contentOf(stored, MemoryBudget.UNLIMITED).orElseThrow().text();
    }
}
