package dev.thaw.module.timeseries;

import static dev.thaw.memory.MemoryBudget.UNLIMITED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.thaw.bytes.Bytes;
import dev.thaw.module.FieldReader;
import dev.thaw.module.FieldWriter;
import dev.thaw.module.RecordedReplies;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.testing.Reply;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import dev.thaw.testing.Unchecked;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.StoredForm;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeSeriesEncodingsTest {
    private static final String SAMPLE = "redistimeseries-8.8.0";
    private static final TimeSeriesType TYPE = TimeSeriesType.INSTANCE;

    @Test
    void theRecordedRepliesMatchButForMemory() {
        assertThat(RecordedReplies.replay(SAMPLE)).isNotEmpty().allSatisfy(exchange -> {
            if (exchange.name().equals("TS.INFO")) {
                ((ArrayNode) exchange.actual()).set(3, exchange.recorded().get(3));
            }
            assertThat(exchange.actual()).as("%s", exchange.command()).isEqualTo(exchange.recorded());
        });
    }

    @Test
    void everyAggregatorGivesWhatRedisCompactedFromTheSameSamples() {
        try (TestEngine server = RecordedReplies.serve(SAMPLE)) {
            Session client = server.connect();
            client.call("TS.CREATE again");
            for (Aggregator aggregator : Aggregator.values()) {
                client.call("TS.CREATE " + aggregator.title());
                client.expect("TS.CREATERULE again %1$s AGGREGATION %1$s 100 7".formatted(aggregator.title()), "+OK");
            }
            for (Reply sample : client.call("TS.RANGE ts:src - +").items()) {
                client.call("TS.ADD again " + sample.get(0).number() + " "
                        + sample.get(1).text());
            }

            for (Aggregator aggregator : Aggregator.values()) {
                String name = aggregator.title();
                String compacted = client.call("TS.RANGE ts:" + name + " - +").toString();
                client.expect("TS.RANGE " + name + " - +", compacted);
                client.expect(
                        "TS.RANGE ts:src - 6507 ALIGN 7 COUNT %d AGGREGATION %s 100"
                                .formatted(
                                        client.call("TS.INFO " + name)
                                                .get("totalSamples")
                                                .number(),
                                        name),
                        compacted);
            }
            // The rules that Redis saved go on as those made here do.
            client.call("TS.MADD again 6550 3 ts:src 6550 3 again 7000 1 ts:src 7000 1");
            for (Aggregator aggregator : Aggregator.values()) {
                client.expect(
                        "TS.GET " + aggregator.title(),
                        client.call("TS.GET ts:" + aggregator.title()).toString());
            }
        }
    }

    @Test
    void encodingAgainOrThroughJsonKeepsTheContent() {
        assertThat(sampleValues()).hasSize(19).allSatisfy(stored -> {
            Bytes content = TYPE.contentOf(stored, UNLIMITED).orElseThrow();
            OpaqueValue again = encodedAgain(stored);

            assertThat(TYPE.contentOf(again, UNLIMITED)).contains(content);
            assertThat(encodedAgain(again)).isEqualTo(again);
            assertThat(TYPE.contentOf(TYPE.valueOf(content, UNLIMITED), UNLIMITED))
                    .contains(content);
        });
    }

    @Test
    void compressedChunksAreBitForBitThoseOfRedis() {
        for (OpaqueValue stored : sampleValues()) {
            Series series = TYPE.tryDecode(stored, UNLIMITED).orElseThrow();
            if (series.options.compressed() && series.rules.isEmpty()) {
                assertThat(fieldsOf(encodedAgain(stored))).as("%s", series.name).isEqualTo(fieldsOf(stored));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9})
    void everyVersionIsRead(int version) {
        StoredForm stored = FieldWriter.write(TimeSeriesType.NAME, version, out -> {
            out.string(Bytes.of("k")).number(0).number(version < 2 ? 256 : 4096);
            when(version >= 1, () -> out.number(1));
            when(version >= 2, () -> out.number(5).decimal(1.5).number(1));
            when(version >= 3, () -> out.number(0));
            when(version >= 2, () -> out.number(0));
            when(version >= 8, () -> out.number(0).decimal(0));
            out.number(0).number(1).string(Bytes.of("j")).number(10);
            when(version >= 6, () -> out.number(0));
            out.number(3).number(0);
            when(version >= 9, () -> out.number(1));
            out.decimal(1.5);
            when(version >= 3 && version < 7, () -> out.number(0));
            Bytes pair = Bytes.wrap(HexFormat.of().parseHex("0500000000000000000000000000f83f"));
            when(
                    version >= 2,
                    () -> out.number(1).number(5).number(1).number(16).string(pair));
            when(version < 2, () -> out.number(1).number(5).decimal(1.5));
        });

        assertThat(TYPE.contentOf(stored.collect(), UNLIMITED).map(Bytes::text)).contains("""
                {"name":"k","retention":0,"chunkSize":4096,"encoding":"uncompressed","duplicatePolicy":"unset","labels":[],\
                "rules":[{"destination":"j","aggregator":"sum","duration":10,"alignment":0,"openBucket":0,"hasSamples":1,\
                "state":{"total":1.5}}],"samples":[[5,1.5]]}""");
    }

    @Test
    void version9IsWrittenOnlyWhereItIsNeeded() throws IOException {
        assertThat(new FieldReader(fixture("{'samples':[[1,2]]}"), 9, UNLIMITED).version())
                .isEqualTo(8);
        assertThat(new FieldReader(fixture("{'samples':[[1,'nan']]}"), 9, UNLIMITED).version())
                .isEqualTo(9);
    }

    @Test
    void aFixtureStatesOnlyWhatItNeeds() {
        Series series = TYPE.tryDecode(fixture("{'labels':{'room':'a'},'retention':9,'samples':[[1,2.5]]}"), UNLIMITED)
                .orElseThrow();

        assertThat(series.options.labels()).containsExactly(new Label(Bytes.of("room"), Bytes.of("a")));
        assertThat(series.options.retention()).isEqualTo(9);
        assertThat(series.samples.last()).contains(new Sample(1, 2.5));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'sample':[]}",
                "{'samples':[[2,1],[1,1]]}",
                "{'samples':[[-1,1]]}",
                "{'encoding':'zip'}",
                "{'rules':[{'destination':'j','aggregator':'sum','duration':0}]}"
            })
    void aFaultyFixtureIsRefused(String content) {
        assertThatThrownBy(() -> fixture(content)).isInstanceOf(MalformedDataException.class);
    }

    @Test
    void damagedValuesAreRefusedOrWork() {
        Random random = new Random(1);
        List<OpaqueValue> values = sampleValues();
        int decoded = 0;
        for (int round = 0; round < 600; round++) {
            OpaqueValue stored = values.get(round % values.size());
            byte[] bytes = stored.payload().copy().toSharedArray();
            bytes[9 + random.nextInt(bytes.length - 9)] = (byte) random.nextInt(round % 2 == 0 ? 256 : 8);
            OpaqueValue damaged =
                    new OpaqueValue(stored.typeName(), stored.rdbVersion(), stored.rdbType(), Bytes.wrap(bytes));
            TimeSeriesFuzzer.DECODER.run(damaged);
            decoded += TYPE.tryDecode(damaged, UNLIMITED).isPresent() ? 1 : 0;
        }
        assertThat(decoded).isBetween(40, 560);
    }

    private static void when(boolean condition, Runnable fields) {
        if (condition) {
            fields.run();
        }
    }

    private static OpaqueValue fixture(String content) {
        return TYPE.valueOf(Bytes.of(content.replace('\'', '"')), UNLIMITED);
    }

    private static OpaqueValue encodedAgain(OpaqueValue stored) {
        Series series = TYPE.tryDecode(stored, UNLIMITED).orElseThrow();
        series.markChanged();
        return series.asStored();
    }

    /** Each field after the version, with strings unpacked. */
    private static List<Object> fieldsOf(OpaqueValue stored) {
        return Unchecked.get(() -> {
            RdbInput in = RdbInput.of(stored.payload(), stored.rdbVersion(), UNLIMITED);
            List<Object> fields = new ArrayList<>();
            in.readLength();
            for (long tag = in.readLength(); tag != 0; tag = in.readLength()) {
                fields.add(
                        switch ((int) tag) {
                            case 4 -> Double.toString(in.readDouble());
                            case 5 -> in.readString();
                            default -> Long.toString(in.readLength());
                        });
            }
            return fields;
        });
    }

    private static List<OpaqueValue> sampleValues() {
        try (TestEngine server = RecordedReplies.serve(SAMPLE)) {
            Session client = server.connect();
            return client.call("KEYS *").items().stream()
                    .map(Reply::content)
                    .sorted()
                    .map(key -> client.call("DUMP", key, "").content())
                    // type (1 byte) | payload | RDB version (2) | checksum (8)
                    .map(dump -> new OpaqueValue(
                            TimeSeriesType.NAME,
                            dump.at(dump.length() - 10),
                            dump.at(0),
                            dump.slice(1, dump.length() - 10)))
                    .toList();
        }
    }
}
