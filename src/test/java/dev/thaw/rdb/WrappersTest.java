package dev.thaw.rdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.rdb.encoding.Compression;
import dev.thaw.testing.RdbBytes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class WrappersTest extends SnapshotFixture {
    private static final byte[] PLAIN =
            RdbBytes.version(11).stringKey("k", "v").end().bytes();
    private static final String MARK = "0123456789".repeat(4);

    @ParameterizedTest
    @EnumSource(Compression.class)
    void aCompressedFileIsKnownByItsContent(Compression format) {
        RdbBytes file = RdbBytes.version(11);
        IntStream.range(0, 8000).forEach(i -> file.stringKey("key" + i, "v" + i * 7919));

        assertThat(read(write(Compressors.compress(format, file.end().bytes()))))
                .hasSize(8000);
    }

    @ParameterizedTest
    @EnumSource(Compression.class)
    void framesMayFollowOneAnother(Compression format) {
        RdbBytes joined = new RdbBytes()
                .raw(Compressors.compress(format, Arrays.copyOf(PLAIN, 11)))
                .raw(Compressors.compress(format, Arrays.copyOfRange(PLAIN, 11, PLAIN.length)));

        assertThat(read(write(joined.bytes()))).containsExactly("0 k string [v]");
    }

    @ParameterizedTest
    @EnumSource(names = "LEGACY_LZ4", mode = EnumSource.Mode.EXCLUDE)
    void theFramesOwnChecksumGuardsASnapshotThatHasNone(Compression format) {
        byte[] file = Compressors.compress(
                format, RdbBytes.version(9).stringKey("k", "v").raw(0xFF).i64(0).bytes());
        file[file.length - 2] ^= 1;

        assertThat(refusalOf(write(file))).contains("data is corrupt or cut short");
    }

    @ParameterizedTest
    @CsvSource({"1, LZ4", "2, ZSTD"})
    void valkeysWrapperIsTakenOff(int codec, Compression format) {
        byte[] inner = RdbBytes.version(80).stringKey("k", "v").end().bytes();
        RdbBytes file = new RdbBytes().text("VCS").raw(1, codec, 0, 1).raw(Compressors.compress(format, inner));

        assertThat(read(write(file.bytes()))).containsExactly("0 k string [v]");
    }

    @Test
    void aCapturedTransferIsReadInBothFormsAndInsideGzip() {
        RdbBytes sized = new RdbBytes()
                .text("+FULLRESYNC id 0\r\n\n\n$" + PLAIN.length + "\r\n")
                .raw(PLAIN)
                .text("*1\r\n");
        RdbBytes marked =
                new RdbBytes().text("$EOF:" + MARK + "\r\n").raw(PLAIN).text(MARK);

        assertThat(List.of(sized.bytes(), marked.bytes(), Compressors.compress(Compression.GZIP, marked.bytes())))
                .allSatisfy(file -> assertThat(read(write(file))).containsExactly("0 k string [v]"));
    }

    @Test
    void commandsAfterAPreambleArePointedOut() {
        read(write(RdbBytes.version(9)
                .aux("aof-preamble", "1")
                .end()
                .text("*1\r\n$4\r\nPING\r\n")
                .bytes()));

        assertThat(metadata.sequel() == Sequel.COMMANDS).isTrue();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "'' | it is empty",
                "REDIS00 | the first few bytes",
                "'  <!DOCTYPE html>' | an HTML page",
                "[1] | a JSON array",
                "version https://git-lfs.github.com/spec/v1 | git lfs pull",
                "'PK\3\4' | a zip archive",
                "REDIS0000 | neither REDIS nor VALKEY"
            })
    void whatIsNoSnapshotIsCalledWhatItIs(String content, String message) {
        assertThat(refusalOf(write(content.getBytes(ISO_8859_1)))).contains("is not a snapshot", message);
    }

    @Test
    void archivesAndDirectoriesAreCalledWhatTheyAre() {
        byte[] tar = new RdbBytes()
                .raw(new byte[257])
                .text("ustar")
                .raw(new byte[250])
                .raw(PLAIN)
                .bytes();

        assertThat(refusalOf(write(tar))).contains("it is a tar archive");
        assertThat(refusalOf(write(Compressors.compress(Compression.GZIP, tar))))
                .contains("what it holds is a tar archive");
        assertThat(refusalOf(directory)).contains("it is a directory");
    }
}
