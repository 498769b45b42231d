package dev.thaw.rdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.rdb.encoding.Compression;
import dev.thaw.testing.RdbBytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DragonflyTest extends SnapshotFixture {
    private static final byte[] LARGE_LIST = new RdbBytes()
            .expiresAt(Instant.ofEpochMilli(9000))
            .key(1, "l")
            .lengths(2)
            .strings("a", "b")
            .bytes();

    @Test
    void aZeroChecksumPaddingAndPrivateRecordsAreTaken() {
        RdbBytes file = RdbBytes.version(9).aux("df-ver", "df-v1.40.0").aux("search-index", "i ON HASH");
        file.raw(220).littleEndian(4, 3).littleEndian(4, 77).stringKey("k", "v");
        file.raw(222)
                .strings("i")
                .lengths(0, 1)
                .raw(new byte[16])
                .littleEndian(4, 1)
                .littleEndian(4, 0);
        file.raw(223)
                .lengths(0)
                .strings("i")
                .lengths(1)
                .strings("k")
                .lengths(0)
                .raw(200)
                .i64(0);

        assertThat(read(write(file.raw(0xFF).i64(0).text("*stale padding").bytes())))
                .containsExactly("0 k string [v]");
        assertThat(metadata.producer()).hasValue("Dragonfly 1.40.0");
        assertThat(metadata.dropped()).hasSize(5).containsEntry("search index definitions", 1L);
        assertThat(metadata.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"201, ZSTD", "202, LZ4"})
    void theDatabaseCarriesIntoAndOutOfABlob(int opcode, Compression format) {
        byte[] records =
                new RdbBytes().stringKey("a", "1").select(2).stringKey("b", "2").bytes();
        RdbBytes file = RdbBytes.version(9).select(1).raw(opcode).string(Compressors.compress(format, records));

        assertThat(read(file.stringKey("c", "3")))
                .containsExactly("1 a string [1]", "2 b string [2]", "2 c string [3]");
    }

    @Test
    void chunksAreJoinedWhateverComesBetweenThem() {
        byte[] other = new RdbBytes().stringKey("s", "v").bytes();
        RdbBytes file = RdbBytes.version(9).select(1).raw(chunk(1, LARGE_LIST, 0, 15));
        file.select(2).raw(chunk(2, other, 0, 3)).stringKey("plain", "v");
        file.raw(202).string(Compressors.compress(Compression.LZ4, chunk(1, LARGE_LIST, 15, LARGE_LIST.length)));

        assertThat(read(file.select(3).raw(chunk(2, other, 3, other.length))))
                .containsExactlyInAnyOrder("1 l list [a, b] @9000", "2 s string [v]", "2 plain string [v]");
    }

    @Test
    void aKeyWithoutItsLastChunkIsDamage() {
        assertThat(refusalOf(RdbBytes.version(9).raw(chunk(1, LARGE_LIST, 0, 15))))
                .contains("in key \"l\"", "last piece");
    }

    @ParameterizedTest
    @ValueSource(strings = {"summary", "0000", "0001"})
    void anyFileNamesTheWholeSet(String part) {
        writeSet();

        assertThat(read(file(part))).containsExactly("0 k0 string [v]", "0 k1 string [v]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"summary", "0000", "0001"})
    void aMissingFileIsNamed(String part) throws IOException {
        writeSet();
        Files.delete(file(part));

        assertThat(refusalOf(file(part.equals("0000") ? "0001" : "0000"))).contains("lacks " + file(part));
    }

    @Test
    void aShardOfAnotherSnapshotIsRefused() {
        writeSet();
        shard("other", 1).writeTo(file("0001"));

        assertThat(refusalOf(file("summary"))).contains(file("0001") + " is from another snapshot");
    }

    @Test
    void aStaleShardBesideAWholeSetIsPassedOverWithAWarning() {
        writeSet();
        shard("other", 2).writeTo(file("0002"));

        assertThat(read(file("summary"))).hasSize(2);
        assertThat(metadata.warnings()).singleElement().asString().contains("Passed over " + file("0002"));
        assertThat(refusalOf(file("0002"))).contains("from another snapshot");
    }

    @Test
    void withoutIdsTheTimeTellsSnapshotsApartAndTheCountIsInDoubt() {
        RdbBytes.version(9).aux("ctime", "1000").end().writeTo(file("summary"));
        RdbBytes.version(9).aux("ctime", "1001").end().writeTo(file("0000"));
        read(file("summary"));
        assertThat(metadata.warnings()).singleElement().asString().contains("number of shards");

        RdbBytes.version(9).aux("ctime", "5000").end().writeTo(file("0001"));
        assertThat(refusalOf(file("summary"))).contains("from another snapshot");
    }

    @Test
    void aRenamedShardDoesNotPassForAWholeSnapshot() {
        assertThat(refusalOf(write(shard("id", 0).bytes()))).contains("only one file of a Dragonfly snapshot");
    }

    private void writeSet() {
        RdbBytes.version(9)
                .aux("snapshot-id", "id")
                .aux("shard-count", "2")
                .end()
                .writeTo(file("summary"));
        shard("id", 0).writeTo(file("0000"));
        shard("id", 1).writeTo(file("0001"));
    }

    private static RdbBytes shard(String id, int number) {
        return RdbBytes.version(9)
                .aux("snapshot-id", id)
                .aux("shard-id", "" + number)
                .stringKey("k" + number, "v")
                .end();
    }

    private Path file(String part) {
        return directory.resolve("dump-" + part + ".dfs");
    }

    private static byte[] chunk(int id, byte[] record, int from, int to) {
        return new RdbBytes()
                .raw(224)
                .littleEndian(4, id)
                .littleEndian(4, to - from)
                .raw(Arrays.copyOfRange(record, from, to))
                .bytes();
    }
}
