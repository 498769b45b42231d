package dev.thaw.rdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.testing.RdbBytes;
import dev.thaw.value.ListValue;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sound files on which other readers have gone wrong. */
class ReaderTrapsTest extends SnapshotFixture {
    private final RdbBytes file = RdbBytes.version(11);

    @Test
    void streamEntriesMayStepBackInSequenceAndChangeTheirFields() {
        file.key(15, "s").lengths(1, 16).streamId(1, 5);
        file.listpack(2, 0, 1, "f", 0, 2, 0, 0, "a", 4, 0, 1, -5, 2, "g", "b", "h", "c", 8)
                .lengths(2, 2, 0, 0);

        assertThat(read(file)).containsExactly("0 s stream [1-5:[f, a], 2-0:[g, b, h, c]]");
    }

    @Test
    void anEmptyStreamKeepsItsGroup() {
        assertThat(read(file.key(15, "s").lengths(0, 0, 0, 0, 1).strings("g").lengths(0, 0, 0, 0)))
                .containsExactly("0 s stream [g:[]]");
    }

    @Test
    void aListNodeMayBeOneLargeElement() {
        String element = "x".repeat(10_000);

        assertThat(read(file.key(18, "l")
                        .lengths(2, 1)
                        .strings(element)
                        .lengths(2)
                        .listpack("y")))
                .containsExactly("0 l list [" + element + ", y]");
    }

    @ParameterizedTest
    @CsvSource({"16382, 7ffe", "16383, 00ffff", "16383, 7fff", "16384, 018080"})
    void backLengthsAreReadInBothWidths(int entrySize, String backLength) {
        String element = "x".repeat(entrySize - 5);
        RdbBytes entries = new RdbBytes()
                .raw(0xF0)
                .littleEndian(4, element.length())
                .text(element)
                .hex(backLength)
                .hex("0701");
        file.key(18, "l").lengths(1, 2).string(RdbBytes.listpackOf(2, entries.bytes()));
        ListValue list = (ListValue) entries(write(file.end().bytes())).get(0).value();

        assertThat(List.of(list.pop(ListValue.End.RIGHT), list.pop(ListValue.End.RIGHT)))
                .map(Bytes::latin1)
                .containsExactly("7", element);
    }

    @Test
    void integersAreSignedInEveryWidth() {
        file.key(1, "strings").lengths(3).hex("c0ff c10080 c200000080");
        file.key(11, "intset")
                .string(new RdbBytes().hex("02000000 01000000 feff").bytes());
        String ziplist = "27000000 1c000000 0500 00feff 03c0feff 04f0fdffff 05d0fcffffff 06e0fbffffffffffffff ff";
        file.key(10, "ziplist").string(new RdbBytes().hex(ziplist).bytes());

        assertThat(read(file))
                .containsExactly(
                        "0 strings list [-1, -32768, -2147483648]",
                        "0 intset set [-2]",
                        "0 ziplist list [-1, -2, -3, -4, -5]");
    }

    @Test
    void textThatLooksLikeANumberStaysText() {
        assertThat(read(file.key(2, "s").lengths(4).strings("7", "007", "+1", "-0")))
                .containsExactly("0 s set [7, 007, +1, -0]");
    }

    @Test
    void aFrequencyIsUnsignedAndAKeyHoldsAnyByte() {
        String key = new String(IntStream.range(0, 256).toArray(), 0, 256);
        Entry entry = entries(
                        write(file.raw(0xF9, 200).stringKey(key, "v").end().bytes()))
                .get(0);

        assertThat(entry.frequency()).hasValue(200);
        assertThat(entry.key().latin1()).isEqualTo(key);
    }

    @Test
    void anExpiryEndsWithItsKeyEvenIfThatIsSkipped() {
        file.expiresAt(Instant.ofEpochMilli(1))
                .stringKey("old", "1")
                .aux("between", "keys")
                .stringKey("lasting", "2");
        file.expiresAt(Instant.ofEpochMilli(1)).key(2, "empty").lengths(0).stringKey("last", "3");

        assertThat(read(file)).containsExactly("0 old string [1] @1", "0 lasting string [2]", "0 last string [3]");
        assertThat(metadata.emptyKeys()).isOne();
    }
}
