package dev.thaw.rdb;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.memory.NoRoomException;
import dev.thaw.rdb.writer.DumpEncoder;
import dev.thaw.rdb.writer.RdbAuxData;
import dev.thaw.rdb.writer.SnapshotEncoder;
import dev.thaw.rdb.writer.Target;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.testing.RdbBytes;
import dev.thaw.value.Deadline;
import dev.thaw.value.SetValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Type;
import dev.thaw.value.Value;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Reading and writing ask before they allocate in proportion to a value. */
class MemoryBudgetTest {
    private static final int MEGABYTE = 1 << 20;

    static Stream<Named<byte[]>> snapshotsOfOneLargeValue() {
        String members =
                IntStream.range(0, 50_000).mapToObj(i -> "\"m" + i + "\"").collect(Collectors.joining(","));
        return Stream.of(
                Named.of(
                        "a string",
                        RdbBytes.version(9)
                                .key(0, "k")
                                .string(noise(2 * MEGABYTE))
                                .end()
                                .bytes()),
                Named.of(
                        "an aux field",
                        RdbBytes.version(9)
                                .aux("a", "x".repeat(2 * MEGABYTE))
                                .stringKey("k", "v")
                                .end()
                                .bytes()),
                Named.of(
                        "a JSON string",
                        ("{\"key\":\"k\",\"value\":\"" + "x".repeat(2 * MEGABYTE) + "\"}").getBytes(UTF_8)),
                Named.of(
                        "a JSON set",
                        ("{\"key\":\"k\",\"type\":\"set\",\"value\":[" + members + "]}").getBytes(UTF_8)));
    }

    @ParameterizedTest
    @MethodSource("snapshotsOfOneLargeValue")
    void aRefusalLeavesTheReaderAsItIsAndNotAsDamage(byte[] file) throws SnapshotException {
        assertThatThrownBy(() -> firstOf(file, totalOf(MEGABYTE))).isInstanceOf(NoRoomException.class);
        assertThat(firstOf(file, totalOf(64 * MEGABYTE)).key()).isEqualTo(Bytes.of("k"));
    }

    static Stream<Value> valuesThatDumpSmall() {
        return Stream.of(new StringValue(Bytes.wrap(new byte[2 * MEGABYTE])), setOf(50_000));
    }

    @ParameterizedTest
    @MethodSource("valuesThatDumpSmall")
    void aPayloadIsJudgedByWhatItExpandsTo(Value value) {
        Bytes payload = DumpEncoder.of(value);
        assertThat(payload.length()).isLessThan(MEGABYTE / 2);
        assertThatThrownBy(() -> DumpPayload.check(payload).orElseThrow().value(totalOf(MEGABYTE)))
                .isInstanceOf(NoRoomException.class);
    }

    @Test
    void dumpTakesItsChunksAndOneExactCopy() {
        Value value = new StringValue(Bytes.wrap(noise(5 * MEGABYTE)));
        assertThat(DumpEncoder.of(value, totalOf(10 * MEGABYTE + 100))).isEqualTo(DumpEncoder.of(value));
        assertThatThrownBy(() -> DumpEncoder.of(value, totalOf(6 * MEGABYTE))).isInstanceOf(NoRoomException.class);
    }

    @Test
    void keysWaitBehindAHalfWrittenValueOnlyUpToAFewMegabytes() throws SnapshotException {
        RdbBytes file = new RdbBytes();
        SnapshotEncoder encoder = new SnapshotEncoder(
                Target.THAW,
                new RdbAuxData(Map.of(), List.of(), List.of(), List.of()),
                false,
                chunk -> file.raw(chunk.toSharedArray()));
        encoder.begin(0, Bytes.of("large"), setOf(50_000), Deadline.NONE);
        List<Boolean> halfWritten = new ArrayList<>();
        for (int db = 1; db <= 6; db++) {
            encoder.interject(db, Bytes.of("k"), new StringValue(Bytes.wrap(noise(MEGABYTE))), Deadline.NONE);
            halfWritten.add(encoder.isInsideValue());
        }
        encoder.end();
        assertThat(halfWritten).startsWith(true).endsWith(false);

        try (Snapshot snapshot = open(file.i64(0).bytes(), MemoryBudget.UNLIMITED)) {
            for (int db = 0; db <= 6; db++) {
                assertThat(snapshot.next().orElseThrow().db()).isEqualTo(db);
            }
            assertThat(snapshot.next()).isEmpty();
        }
    }

    private static Entry firstOf(byte[] file, MemoryBudget budget) throws SnapshotException {
        try (Snapshot snapshot = open(file, budget)) {
            return snapshot.next().orElseThrow();
        }
    }

    private static Snapshot open(byte[] file, MemoryBudget budget) throws SnapshotException {
        return Snapshot.read(
                Path.of("dump.rdb"),
                new ByteArrayInputStream(file),
                ReadOptions.inMemory(true).withBudget(budget));
    }

    private static MemoryBudget totalOf(long limit) {
        long[] granted = {0};
        return bytes -> {
            granted[0] += bytes;
            if (granted[0] > limit) {
                throw NoRoomException.forWork();
            }
        };
    }

    private static SetValue setOf(int size) {
        SetValue set = Type.SET.expecting(size);
        IntStream.range(0, size).forEach(i -> set.add(Bytes.of("m" + i)));
        return set;
    }

    private static byte[] noise(int length) {
        byte[] bytes = new byte[length];
        new Random(1).nextBytes(bytes);
        return bytes;
    }
}
