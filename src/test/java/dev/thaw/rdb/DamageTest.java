package dev.thaw.rdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.LittleEndian;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.encoding.Compression;
import dev.thaw.testing.Prerequisites;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.Unchecked;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class DamageTest extends SnapshotFixture {
    private static final int SMALL = 700;

    static Stream<Arguments> damagedValues() {
        return Stream.of(
                damaged(2, new RdbBytes().lengths(2).strings("a", "a"), "\"a\" occurs twice"),
                damaged(4, new RdbBytes().lengths(2).strings("f", "1", "f", "2"), "\"f\" occurs twice"),
                damaged(16, new RdbBytes().listpack("f", 1, "f", 2), "\"f\" occurs twice"),
                damaged(16, new RdbBytes().listpack("f"), "ends in the middle"),
                damaged(20, new RdbBytes().string(RdbBytes.listpackOf(2, new byte[] {1, 1})), "number of entries"),
                damaged(5, new RdbBytes().lengths(1).strings("m").f64(Double.NaN), "not a number"),
                damaged(17, new RdbBytes().listpack("m", "nan"), "not a number"),
                damaged(0, new RdbBytes().lengths(2_000_000_000), "ends too soon"),
                damaged(0, new RdbBytes().lengths(-1), "the limit is 2 GB"),
                damaged(1, new RdbBytes().lengths(1L << 40), "ends too soon"),
                damaged(0, new RdbBytes().raw(0xC3).lengths(2, 2_000_000_000).raw(0, 'a'), "misstates its size"),
                damaged(32, new RdbBytes().lengths(9), "not defined"),
                damaged(6, new RdbBytes().lengths(RdbBytes.JSON_MODULE), "only by its module, ReJSON-RL"));
    }

    private static Arguments damaged(int type, RdbBytes value, String cause) {
        return Arguments.of(
                RdbBytes.version(15).key(type, "k").raw(value.bytes()).end().bytes(), cause);
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("damagedValues")
    void damageIsRefusedWithPathOffsetKeyAndCause(byte[] file, String cause) {
        assertThat(refusalOf(write(file))).contains("dump.rdb is damaged at offset ", "in key \"k\"", cause);
        assertThat(refusalOf(write(Compressors.compress(Compression.GZIP, file))))
                .contains("of the snapshot inside it");
    }

    @Test
    void everySmallSampleIsRefusedOrLoadedWhereverItIsCutOrChanged() throws IOException {
        try (Stream<Path> files = Files.walk(Prerequisites.samples())) {
            files.filter(file ->
                            file.toString().endsWith(".rdb") && file.toFile().length() < SMALL)
                    .map(file -> Unchecked.get(() -> Files.readAllBytes(file)))
                    .filter(SnapshotFuzzer::loads)
                    .forEach(DamageTest::cutAndChange);
        }
    }

    @Test
    void soIsEveryLayoutAndWrapper() throws IOException {
        Layouts.all()
                .forEach(layout -> cutAndChange(layout.betweenStrings().end().bytes()));
        byte[] shop = Files.readAllBytes(Path.of("examples/shop.rdb"));
        cutAndChange(shop);
        for (Compression format : Compression.values()) {
            byte[] file = Compressors.compress(format, shop);
            for (int at = 0; at < file.length; at += 7) {
                assertThat(SnapshotFuzzer.loads(Arrays.copyOf(file, at)))
                        .as("%s cut at %d", format, at)
                        .isFalse();
            }
        }
    }

    private static void cutAndChange(byte[] sound) {
        Random random = new Random(Arrays.hashCode(sound));
        int end = SnapshotFuzzer.shortestLoadingPrefix(sound);
        int trailer = Header.parse(Bytes.wrap(sound)).orElseThrow().version() < 5 ? 0 : Long.BYTES;
        assertThat(sound[end - trailer - 1]).as("no cut before the end loads").isEqualTo((byte) 0xFF);
        boolean hasChecksum = trailer > 0 && LittleEndian.getLong(sound, end - trailer) != 0;
        for (int at = 0; at < end; at++) {
            byte[] changed = sound.clone();
            changed[at] ^= (byte) (1 + random.nextInt(255));
            assertThat(SnapshotFuzzer.loads(changed) && hasChecksum && at >= Header.SIZE)
                    .as("changed at %d", at)
                    .isFalse();
        }
    }
}
