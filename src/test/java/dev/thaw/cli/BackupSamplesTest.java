package dev.thaw.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Prerequisites;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The sample backups that real servers wrote. The shop is what their {@code data/dump.rdb} holds. */
class BackupSamplesTest extends ToolFixture {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "data",
                "data/appendonlydir",
                "data/appendonlydir/appendonly.aof.manifest",
                "aof/preamble.aof",
                "archives/data.tar.gz",
                "archives/dump.zip",
                "dump-beside-empty-aof"
            })
    void theseHoldTheShop(String name) {
        assertEqual(sample(name), sample("data/dump.rdb"));
    }

    @ParameterizedTest
    @CsvSource({
        "data/appendonlydir/appendonly.aof.2.base.rdb, 5, increments exist",
        "aof/plain.aof, 3, ''",
        "aof/typed.redis, 2, ''",
        "aof/lf-line-ends.aof, 2, line ends",
        "shards, 30, 3 shards",
        "archives/joined-shards.rdb, 30, end to end"
    })
    void theseHoldSoManyKeys(String name, int keys, String notice) {
        Outcome outcome = run("check", sample(name)).succeeded();

        assertThat(outcome.text()).startsWith("OK: " + keys + " keys");
        assertThat(outcome.messages()).contains(notice);
    }

    @Test
    void theShardsLibraryComesOnce() {
        assertThat(run("export", sample("shards")).text().lines())
                .filteredOn(line -> line.contains("\"function\""))
                .hasSize(1);
    }

    @Test
    void aZeroFilledAofIsRefused() {
        run("check", sample("aof/zero-tail.aof")).failedWith(1, "zero-filled from offset 50");
    }

    private static Path sample(String name) {
        return Prerequisites.shared("backups").resolve(name);
    }
}
