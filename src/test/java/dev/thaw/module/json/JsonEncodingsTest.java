package dev.thaw.module.json;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.FieldWriter;
import dev.thaw.module.RecordedReplies;
import dev.thaw.rdb.dialect.JsonModule;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonEncodingsTest {
    @ParameterizedTest
    @ValueSource(strings = {"rejson-1.0.8", "rejson-2.0.8", "rejson-2.6.12"})
    void theFilesOfRedisJsonHoldTheirDocuments(String sample) throws IOException {
        ObjectMapper json = new ObjectMapper();
        try (TestEngine server = RecordedReplies.serve(sample)) {
            Session client = server.connect();
            List<String> keys = Stream.of("store", "wikipedia")
                    .filter(key -> client.call("EXISTS " + key).number() == 1)
                    .toList();

            assertThat(keys).isNotEmpty();
            for (String key : keys) {
                assertThat(json.readTree(client.call("JSON.GET " + key).text()))
                        .isEqualTo(json.readTree(
                                RecordedReplies.file("rejson-" + key + ".json").toFile()));
            }
            client.call("KEYS *")
                    .items()
                    .forEach(key -> assertThat(
                                    client.call("JSON.GET", key.content(), "").type())
                            .isEqualTo('$'));
        }
    }

    @Test
    void valkeysDocumentsDifferOnlyInHowANumberWasTyped() {
        assertThat(RecordedReplies.replay("valkey-json"))
                .isNotEmpty()
                .allSatisfy(exchange -> assertThat(exchange.actual().asText())
                        .isEqualTo(exchange.recorded().asText().replace("1e3", "1000.0")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a2 6161 01 6162 83 f5 f6 6178        | {"a":1,"b":[true,null,"x"]}
            83 f9 3c00 fa 3fc00000 fb 3fb999999999999a | [1.0,1.5,0.1]
            82 1b ffffffffffffffff 3b 7fffffffffffffff | [18446744073709551615,-9223372036854775808]
            82 d8 40 42 01ff d8 48 42 01ff       | [[1,255],[1,-1]]
            d8 47 48 ffffffffffffffff            | [18446744073709551615]
            d8 4e 44 feffffff                    | [-2]
            d8 54 44 003c 00c1                   | [1.0,-2.5]
            da 00010000 42 c03f                  | [1.5]
            d8 56 48 9a9999999999b93f            | [0.1]
            """)
    void cborIsRead(String hex, String text) {
        Bytes cbor = Bytes.wrap(HexFormat.of().parseHex(hex.replace(" ", "")));

        assertThat(textOf(4, out -> out.string(cbor))).contains(text);
    }

    @Test
    void encoding2MayNameAnIndex() {
        Bytes word = Bytes.of("[1]");

        assertThat(textOf(2, out -> out.string(word).number(0))).contains("[1]");
        assertThat(textOf(2, out -> out.string(word).number(1).string(word).string(word)))
                .contains("[1]");
    }

    @Test
    void dragonflysTextIsRead() {
        assertThat(JsonType.INSTANCE.contentOf(
                        JsonModule.dragonflyValueOf(Bytes.of("{ \"a\": 1 }")), MemoryBudget.UNLIMITED))
                .contains(Bytes.of("{\"a\":1}"));
    }

    private static Optional<String> textOf(int encoding, Consumer<FieldWriter> fields) {
        return JsonType.INSTANCE
                .textOf(FieldWriter.write(JsonModule.TYPE_NAME, encoding, fields)
                        .collect())
                .map(Bytes::text);
    }
}
