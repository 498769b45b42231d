package dev.thaw.rdb;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.ZstdOutputStream;
import dev.thaw.bytes.Bytes;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.encoding.Compression;
import dev.thaw.testing.RdbBytes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompressionTest {
    private static final byte[] TEXT = "a rose is a rose is a rose".getBytes(US_ASCII);
    private static final byte[] SKIPPABLE = {0x5A, 0x2A, 0x4D, 0x18, 3, 0, 0, 0, 1, 2, 3};

    private final List<String> warnings = new ArrayList<>();

    @ParameterizedTest
    @EnumSource(names = {"ZSTD", "LZ4", "LEGACY_LZ4"})
    void skippableFramesArePassedOverWhereverTheyStand(Compression format) throws IOException {
        byte[] frame = Compressors.compress(format, TEXT);

        assertThat(expand(SKIPPABLE, frame, SKIPPABLE, frame, SKIPPABLE)).isEqualTo(join(TEXT, TEXT));
        assertThat(warnings).isEmpty();
        assertThatThrownBy(() -> expand(frame, Arrays.copyOf(SKIPPABLE, 10))).hasMessageContaining("cut short");
    }

    @ParameterizedTest
    @EnumSource(names = "LEGACY_LZ4", mode = EnumSource.Mode.EXCLUDE)
    void aCutAnywhereInALaterFrameIsRefused(Compression format) {
        byte[] frame = Compressors.compress(format, TEXT);
        for (int length = 1; length < frame.length; length++) {
            byte[] cut = Arrays.copyOf(frame, length);

            assertThatThrownBy(() -> expand(frame, cut), "cut at %d", length)
                    .isInstanceOf(MalformedDataException.class);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"GZIP", "BZIP2", "LZ4", "LEGACY_LZ4"})
    void strayBytesGetAWarningWhereTheFormatsOwnProgramPassesOverThem(Compression format) throws IOException {
        assertThat(expand(Compressors.compress(format, TEXT), TEXT)).isEqualTo(TEXT);
        assertThat(warnings).singleElement().asString().contains("followed by bytes that are no part of it");
    }

    @ParameterizedTest
    @EnumSource(names = {"ZSTD", "XZ"})
    void elsewhereTheyAreRefused(Compression format) {
        assertThatThrownBy(() -> expand(Compressors.compress(format, TEXT), TEXT))
                .isInstanceOf(MalformedDataException.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {24, 27, 31})
    void aLongZstdWindowReachesFarBackAndMayFollowAShortOne(int windowLog) throws IOException {
        byte[] noise = new byte[9 << 20];
        new Random(windowLog).nextBytes(noise);
        ByteArrayOutputStream frame = new ByteArrayOutputStream();
        try (OutputStream out = new ZstdOutputStream(frame).setLong(24)) {
            out.write(noise);
            out.write(noise);
        }
        byte[] file = frame.toByteArray();
        file[5] = (byte) ((windowLog - 10) << 3);

        assertThat(file.length).isLessThan(10 << 20);
        assertThat(Arrays.equals(expand(Compressors.compress(Compression.ZSTD, TEXT), file), join(TEXT, noise, noise)))
                .isTrue();
    }

    @Test
    void aZstdWindowOverTheLimitIsRefused() {
        assertThatThrownBy(() -> expand(new RdbBytes()
                        .raw(0x28, 0xB5, 0x2F, 0xFD, 0, 22 << 3, 1, 0, 0)
                        .bytes()))
                .hasMessageContaining("window is over 2 GB");
    }

    @Test
    void anXzDictionaryThatWouldFillTheHeapIsRefused() {
        byte[] file = Compressors.compress(Compression.XZ, TEXT);
        file[16] = 37; // 1.5 GB, in the block's header, which takes bytes 12 to 19 and is followed by its CRC-32.
        CRC32 sum = new CRC32();
        sum.update(file, 12, 8);
        for (int i = 0; i < 4; i++) {
            file[20 + i] = (byte) (sum.getValue() >> (8 * i));
        }

        assertThatThrownBy(() -> expand(file)).hasMessageContainingAll("xz dictionary needs 1537 MB", "-Xmx");
    }

    private byte[] expand(byte[]... parts) throws IOException {
        byte[] file = join(parts);
        return Compression.recognise(Bytes.wrap(file))
                .orElseThrow()
                .expand(new ByteArrayInputStream(file), warnings::add)
                .readAllBytes();
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(all::writeBytes);
        return all.toByteArray();
    }
}
