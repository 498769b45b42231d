package dev.thaw.module.sketch;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.thaw.Thaw;
import dev.thaw.family.Modules;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.RecordedReplies;
import dev.thaw.module.bloom.BloomFuzzer;
import dev.thaw.module.countmin.CountMinFuzzer;
import dev.thaw.module.cuckoo.CuckooFuzzer;
import dev.thaw.module.tdigest.DigestFuzzer;
import dev.thaw.module.topk.TopKFuzzer;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import dev.thaw.value.ModuleValue;
import dev.thaw.value.OpaqueValue;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import redis.clients.jedis.RedisClient;

/** The five types against a snapshot of RedisBloom 8.8.0, and what that server answered. */
class SampleTest {
    private static final Map<String, Consumer<byte[]>> FUZZERS = Map.of(
            "MBbloom--", BloomFuzzer::fuzzerTestOneInput,
            "MBbloomCF", CuckooFuzzer::fuzzerTestOneInput,
            "CMSk-TYPE", CountMinFuzzer::fuzzerTestOneInput,
            "TopK-TYPE", TopKFuzzer::fuzzerTestOneInput,
            "TDIS-TYPE", DigestFuzzer::fuzzerTestOneInput);

    // The marker of a 64-bit length, and the module's id, which ends in the encoding version.
    private static final int ID_SIZE = 9;

    @AutoClose
    private final TestEngine server = RecordedReplies.serve(Sketches.SAMPLE);

    private final Session client = server.connect();

    @Test
    void everyRecordedReplyIsGivenAgain() {
        assertThat(RecordedReplies.replay(Sketches.SAMPLE))
                .isNotEmpty()
                .allSatisfy(exchange ->
                        assertThat(exchange.actual()).as(exchange.name()).isEqualTo(exchange.recorded()));
    }

    @Test
    void encodingAValueAgainKeepsItsContent() {
        assertThat(values()).hasSize(12).allSatisfy(stored -> {
            ModuleValue value = Modules.named(stored.typeName())
                    .orElseThrow()
                    .tryDecode(stored, MemoryBudget.UNLIMITED)
                    .orElseThrow();
            value.markChanged();
            assertThat(Sketches.content(value.asStored())).isEqualTo(Sketches.content(stored));
        });
    }

    @Test
    void aDescriptionIsReadBackAsTheSameValue() {
        assertThat(values()).hasSize(12).allSatisfy(stored -> {
            String content = Sketches.content(stored);
            assertThat(Sketches.content(Sketches.fixture(stored.typeName(), content)))
                    .isEqualTo(content);
        });
    }

    @Test
    void theSameWritesGiveRedisBloomsBitsAndSlots() {
        client.call("BF.MADD bloom " + Sketches.items(600));
        client.call("BF.INSERT loose CAPACITY 50 ERROR 0.2 EXPANSION 3 ITEMS " + Sketches.items(600));
        client.call("BF.INSERT fixed CAPACITY 700 ERROR 0.05 NONSCALING ITEMS " + Sketches.items(600));
        client.call("CF.INSERT cuckoo ITEMS " + Sketches.items(600));
        client.call("CF.RESERVE grown 64 BUCKETSIZE 4 EXPANSION 2");
        client.call("CF.INSERT grown ITEMS " + Sketches.items(600) + " " + Sketches.items(9));
        client.call("CF.DEL grown item20");

        Map.of(
                        "bloom",
                        "bf:default",
                        "loose",
                        "bf:loose",
                        "fixed",
                        "bf:fixed",
                        "cuckoo",
                        "cf:default",
                        "grown",
                        "cf:grown")
                .forEach((made, saved) -> assertThat(Sketches.content(client, made))
                        .as(saved)
                        .isEqualTo(Sketches.content(client, saved)));
    }

    @ParameterizedTest
    @CsvSource({"BF, bf:default", "BF, bf:fixed", "BF, bf:empty", "CF, cf:default", "CF, cf:grown"})
    void aFilterIsCopiedInChunks(String prefix, String key) {
        Sketches.copyInChunks(client, prefix, key, "copy");

        assertThat(Sketches.content(client, "copy")).isEqualTo(Sketches.content(client, key));
    }

    @Test
    void aDamagedValueIsRefusedOrBreaksNoCommand() {
        Random random = new Random(1);
        for (OpaqueValue value : values()) {
            for (int round = 0; round < 60; round++) {
                byte[] input = value.payload().slice(ID_SIZE - 1).copy().toSharedArray();
                input[random.nextInt(round % 3 == 0 ? input.length : Math.min(input.length, 64))] =
                        (byte) random.nextInt(round % 2 == 0 ? 256 : 8);
                requireNonNull(FUZZERS.get(value.typeName())).accept(input);
            }
        }
    }

    @Test
    void jedisUsesFiltersAndSketches() {
        try (Thaw thaw = Thaw.builder()
                        .snapshot(RecordedReplies.file(Sketches.SAMPLE + ".rdb"))
                        .start();
                RedisClient jedis = RedisClient.create(thaw.uri().toString())) {
            assertThat(jedis.bfMAdd("bf:empty", "a", "a")).containsExactly(true, false);
            assertThat(jedis.bfExists("bf:default", "item7")).isTrue();
            assertThat(jedis.bfInfo("bf:default")).containsEntry("Capacity", 700L);
            assertThat(jedis.cfAddNx("cf:default", "item7")).isFalse();
            assertThat(jedis.cfDel("cf:default", "item7")).isTrue();
            assertThat(jedis.cmsIncrBy("cms", "w1", 8)).isEqualTo(1560);
            assertThat(jedis.topkList("topk:part")).containsExactly("a", "b");
            assertThat(jedis.tdigestQuantile("td", 0.5).get(0)).isCloseTo(50.06, withinPercentage(0.1));
        }
    }

    private List<OpaqueValue> values() {
        return client.call("KEYS *").sorted().items().stream()
                .map(key -> Sketches.stored(client, key.text()))
                .toList();
    }
}
