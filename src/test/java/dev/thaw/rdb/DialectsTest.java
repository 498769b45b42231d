package dev.thaw.rdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.dialect.ModuleAux;
import dev.thaw.testing.RdbBytes;
import dev.thaw.value.OpaqueValue;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DialectsTest extends SnapshotFixture {
    @ParameterizedTest
    @MethodSource("dev.thaw.rdb.Layouts#all")
    void eachLayoutIsReadToItsLastByte(Layouts.Layout layout) {
        Path file = write(layout.betweenStrings().end().bytes());

        assertThat(read(file)).containsExactly("0 before string [1]", "0 k " + layout.expected(), "0 after string [2]");
        if (entries(file).get(1).value() instanceof OpaqueValue opaque) {
            assertThat(opaque.payload().toSharedArray())
                    .isEqualTo(layout.value().bytes());
            assertThat(metadata.opaqueValues()).isEqualTo(Map.of(opaque.typeName(), 1L));
        }
    }

    @Test
    void anOpaqueValueLargerThanTheBufferKeepsEveryByte() {
        RdbBytes value = new RdbBytes()
                .lengths(RdbBytes.JSON_MODULE, 5)
                .strings("x".repeat(200_000))
                .lengths(0);
        Path file =
                write(RdbBytes.version(9).key(7, "k").raw(value.bytes()).end().bytes());

        assertThat(((OpaqueValue) entries(file).get(0).value()).payload()).isEqualTo(Bytes.wrap(value.bytes()));
    }

    @Test
    void redisRecordsThatAreNoKeysAreKeptOrCounted() {
        RdbBytes moduleData = new RdbBytes().lengths(RdbBytes.JSON_MODULE, 2, 1, 2, 9, 0);
        RdbBytes file = RdbBytes.version(17).raw(247).raw(moduleData.bytes());
        file.raw(246).strings("lib", "LUA").lengths(1).strings("a description", "return 1");
        file.raw(243).lengths(1).littleEndian(4, 0).lengths(2, 5, 0).raw(241, 107, 1, 121, 2);

        assertThat(read(file.stringKey("k", "v"))).containsExactly("0 k string [v]");
        assertThat(metadata.moduleData())
                .containsExactly(new ModuleAux("ReJSON-RL", true, Bytes.wrap(moduleData.bytes())));
        assertThat(metadata.functionLibraries()).containsExactly(Bytes.of("#!lua name=lib\nreturn 1"));
        assertThat(metadata.dropped()).containsOnlyKeys("modules' metadata on keys", "exemptions from eviction");
    }

    @ParameterizedTest
    @ValueSource(ints = {18, 83})
    void aNewerVersionLoadsWithAWarningUntilARecordIsUnknown(int version) {
        assertThat(read(RdbBytes.version(version).stringKey("k", "v"))).hasSize(1);
        assertThat(metadata.warnings()).singleElement().asString().contains("version " + version + " is newer");
        assertThat(refusalOf(RdbBytes.version(version).key(99, "k")))
                .contains("offset 10", "version " + version, "type 99");
    }

    @Test
    void aChecksumFromBeforeTheVersionWasRaisedStillGuardsTheContents() {
        byte[] file = RdbBytes.version(11).stringKey("k", "v").end().bytes();
        file[7] = '9';
        assertThat(read(write(file))).containsExactly("0 k string [v]");

        file[13] = 'w';
        assertThat(refusalOf(write(file))).contains("checksum");
    }

    @Test
    void anUnfinishedSlotImportOfValkeyIsPointedOut() {
        read(RdbBytes.version(80)
                .aux("valkey-ver", "9.0.0")
                .raw(243)
                .strings("job")
                .lengths(1, 0, 100));

        assertThat(metadata.producer()).hasValue("Valkey 9.0.0");
        assertThat(metadata.warnings()).singleElement().asString().contains("may be incomplete");
    }

    @Test
    void keyDbStampsLeaveAnExpiryWithItsKeyAndMembersKeepTheirs() {
        RdbBytes file =
                RdbBytes.version(9).expiresAt(Instant.ofEpochMilli(9000)).aux("mvcc-tstamp", "18446744073709551615");
        file.key(2, "s")
                .lengths(2)
                .strings("a", "b")
                .aux("keydb-subexpire-key", "b")
                .aux("keydb-subexpire-when", "5000");
        file.key(5, "z")
                .lengths(1)
                .strings("m")
                .f64(1)
                .aux("keydb-subexpire-key", "m")
                .aux("keydb-subexpire-when", "1");

        assertThat(read(file)).containsExactly("0 s set [a, b@5000] @9000", "0 z zset [m=1.0]");
        assertThat(metadata.dropped()).containsOnlyKeys("expiry times of zset members, which now stay");
    }
}
