package dev.thaw.rdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.rdb.encoding.Compression;
import dev.thaw.testing.Prerequisites;
import dev.thaw.testing.RdbBytes;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpoiltFilesTest extends SnapshotFixture {
    private static final byte[] SOUND = noise(300).end().bytes();
    private static final List<String> KEYS = Reading.of(SOUND).keys();

    static RdbBytes opening() {
        return RdbBytes.version(11)
                .aux("redis-ver", "7.2.4")
                .aux("redis-bits", "64")
                .select(0);
    }

    private static RdbBytes noise(int keys) {
        Random random = new Random(keys);
        RdbBytes file = opening();
        for (int i = 0; i < keys; i++) {
            byte[] value = new byte[random.nextInt(2000)];
            random.nextBytes(value);
            file.key(0, "key" + i).string(value);
        }
        return file;
    }

    @ParameterizedTest
    @EnumSource(Spoiler.class)
    void whatTheChecksumProvesOpensWithAWarningFromAFileAStreamOrGzip(Spoiler spoiler) {
        byte[] spoilt = spoiler.spoil(SOUND);

        assertThat(read(write(spoilt))).hasSize(300).isEqualTo(KEYS);
        assertThat(metadata.warnings()).singleElement().asString().contains(spoiler.cause, "the checksum proves");
        assertThat(metadata.isWrapped()).as("a save leaves it alone").isTrue();
        assertThat(Reading.of(spoilt)).isEqualTo(new Reading(KEYS, ""));
        assertThat(read(write(Compressors.compress(Compression.GZIP, spoilt)))).isEqualTo(KEYS);
    }

    @ParameterizedTest
    @EnumSource(Spoiler.class)
    void withNoProofNotOneKeyComesEvenIfChecksumsAreOff(Spoiler spoiler) {
        byte[] changed = SOUND.clone();
        changed[changed.length - 20] ^= 1;
        byte[] unsummed = noise(3).raw(0xFF).i64(0).bytes();
        byte[] withCommands = noise(3).end().text("*1\r\n$4\r\nPING\r\n").bytes();

        assertThat(List.of(changed, unsummed, withCommands)).allSatisfy(file -> {
            Reading reading = Reading.of(spoiler.spoil(file));
            assertThat(reading.keys()).isEmpty();
            assertThat(reading.refusal())
                    .contains(spoiler.cause, "no valid checksum")
                    .doesNotContain("salvage");
        });
    }

    @Test
    void replacedBytesAreLostForGood() {
        assertThat(List.of(new String(SOUND, UTF_8).getBytes(UTF_8), new String(SOUND, US_ASCII).getBytes(US_ASCII)))
                .allSatisfy(file -> assertThat(refusalOf(write(file))).contains("a text decoder", "cannot be undone"));
    }

    @Test
    void valkeysFirstFieldShowsConvertedLineEndsToo() {
        RdbBytes file = RdbBytes.version(80).aux("valkey-ver", "9.0.0").stringKey("k", "v");

        assertThat(read(write(Spoiler.LF_TO_CRLF.spoil(file.end().bytes())))).containsExactly("0 k string [v]");
    }

    @Test
    void aValueThatHoldsASpoiltSnapshotIsOnlyAValue() {
        assertThat(read(opening()
                        .key(0, "k")
                        .string(Spoiler.LF_TO_CRLF.spoil(opening().bytes()))))
                .hasSize(1);
        assertThat(metadata.warnings()).isEmpty();
    }

    @Test
    void aSmallFileGetsItsCarriageReturnsBack() {
        byte[] sound = opening().stringKey("k", "a\r\nb\nc\r\n").end().bytes();

        assertThat(read(write(withoutReturns(sound)))).containsExactly("0 k string [a\r\nb\nc\r\n]");
        assertThat(metadata.warnings()).singleElement().asString().contains("line ends were converted");
    }

    @Test
    void withNoFieldToShowAddedReturnsASmallFileIsRestoredAndALargeOneNamed() {
        RdbBytes large = RdbBytes.version(6);
        for (int i = 0; i < 1000; i++) {
            large.stringKey("key" + i, "ten bytes.");
        }
        byte[] small = RdbBytes.version(6).stringKey("k", "ten bytes.").end().bytes();

        assertThat(read(write(Spoiler.LF_TO_CRLF.spoil(small)))).containsExactly("0 k string [ten bytes.]");
        assertThat(refusalOf(write(Spoiler.LF_TO_CRLF.spoil(large.end().bytes()))))
                .contains("converted to CRLF");
    }

    @Test
    void aLargeFileThatLostThemIsToldFromOtherDamage() {
        byte[] sound = noise(4000).end().bytes();
        byte[] damaged = sound.clone();
        damaged[opening().bytes().length] = 99;

        assertThat(refusalOf(write(withoutReturns(sound)))).contains("CRLF line ends were converted to LF");
        assertThat(refusalOf(write(damaged))).doesNotContain("line ends");
    }

    @ParameterizedTest
    @ValueSource(strings = {"latin1-to-utf8", "powershell-utf16", "base64", "lf-to-crlf", "messages-in-front"})
    void theSharedSamplesHoldTheShop(String name) {
        Path backups = Prerequisites.shared("backups");
        List<String> shop = read(backups.resolve("data/dump.rdb"));

        assertThat(read(backups.resolve("mangled/" + name + ".rdb"))).containsExactlyInAnyOrderElementsOf(shop);
        assertThat(metadata.warnings()).singleElement().asString().contains("was spoilt on its way");
    }

    private static byte[] withoutReturns(byte[] sound) {
        return new String(sound, ISO_8859_1).replace("\r\n", "\n").getBytes(ISO_8859_1);
    }
}
