package dev.thaw.rdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.writer.DumpEncoder;
import dev.thaw.rdb.writer.RdbAuxData;
import dev.thaw.rdb.writer.SnapshotEncoder;
import dev.thaw.rdb.writer.Target;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.TestEngine;
import dev.thaw.value.Deadline;
import dev.thaw.value.HashValue;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.StreamValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RoundTripTest extends SnapshotFixture {
    @ParameterizedTest
    @MethodSource("dev.thaw.rdb.Layouts#all")
    void everyLayoutSurvivesASaveAndOnlyWhatNeedsItRaisesTheVersionPast10(Layouts.Layout layout) {
        Path file = write(layout.betweenStrings().end().bytes());
        List<String> before = read(file);
        Value value = entries(file).get(1).value();
        List<Bytes> chunks = new ArrayList<>();
        SnapshotEncoder encoder = new SnapshotEncoder(
                Target.THAW, new RdbAuxData(Map.of(), List.of(), List.of(), List.of()), true, chunks::add);
        entries(file).forEach(entry -> encoder.interject(entry.db(), entry.key(), entry.value(), Deadline.NONE));
        RdbBytes saved = RdbBytes.version(encoder.end().version());
        write(saved.raw(chunks.get(0).slice(Header.SIZE).toSharedArray())
                .checksum()
                .bytes());

        assertThat(read(file)).containsExactlyInAnyOrderElementsOf(before);
        assertThat(metadata.version() > 10)
                .isEqualTo((value instanceof HashValue hash && hash.earliestDeadline() != Deadline.NONE)
                        || (value instanceof StreamValue stream
                                && (!stream.producers().isBlank()
                                        || stream.groups().values().stream()
                                                .flatMap(group -> group.pending().values().stream())
                                                .anyMatch(entry -> entry.owner() == null)))
                        || value.typeName().equals("array"));
        assertThat(!(value instanceof OpaqueValue)
                        || entries(file).stream().map(Entry::value).anyMatch(value::equals))
                .isTrue();
    }

    @ParameterizedTest
    @MethodSource("dev.thaw.rdb.Layouts#all")
    void everyDialectsPayloadIsRestored(Layouts.Layout layout) {
        RdbBytes payload = new RdbBytes()
                .raw(
                        layout.version() == 15
                                ? new RdbBytes()
                                        .raw(242)
                                        .lengths(7, 2)
                                        .strings("a", "b")
                                        .bytes()
                                : new byte[0]);
        payload.raw(layout.type())
                .raw(layout.value().bytes())
                .aux("mvcc-tstamp", "1")
                .littleEndian(2, layout.version())
                .checksum();
        Value value =
                DumpPayload.check(Bytes.wrap(payload.bytes())).orElseThrow().value();

        assertThat(value.typeName() + " " + parts(value)).isEqualTo(layout.expected());
        assertThat(parts(DumpPayload.check(DumpEncoder.of(value)).orElseThrow().value()))
                .isEqualTo(parts(value));
    }

    @Test
    void stringsOfEverySizeAndTextureComeBack() {
        Random random = new Random(1);
        for (int length = 0; length < 300_000; length += 1 + length / 8) {
            byte[] bytes = new byte[length];
            int variety = 1 << random.nextInt(9);
            IntStream.range(0, length).forEach(i -> bytes[i] = (byte) ('0' + random.nextInt(variety)));
            Value back = DumpPayload.check(DumpEncoder.of(new StringValue(Bytes.wrap(bytes))))
                    .orElseThrow()
                    .value();

            assertThat(((StringValue) back).bytes()).isEqualTo(Bytes.wrap(bytes));
        }
    }

    @Test
    void scriptsAndModuleDataAreWrittenBack() {
        Path file = write(RdbBytes.version(9)
                .aux("lua", "return 1")
                .raw(247)
                .lengths(RdbBytes.JSON_MODULE, 2, 2, 2, 9, 0)
                .end()
                .bytes());
        read(file);
        Metadata before = metadata;
        try (TestEngine server = new TestEngine("--dbfilename=" + file)) {
            server.connect().expect("SAVE", "+OK");
        }
        read(file);

        assertThat(metadata.producer())
                .hasValueSatisfying(producer -> assertThat(producer).startsWith("Thaw"));
        assertThat(metadata.scripts()).isEqualTo(before.scripts());
        assertThat(metadata.moduleData()).isEqualTo(before.moduleData());
    }
}
