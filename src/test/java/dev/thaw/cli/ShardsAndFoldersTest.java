package dev.thaw.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ShardsAndFoldersTest extends BackupFixture {
    @Test
    void severalArgumentsAFolderAndJoinedFilesAreOneDataSet() {
        Path first = put("shards/1.rdb", snapshot("a=1"));
        Path second = put("shards/2", snapshot("b=2"));
        byte[] both = joined(snapshot("a=1"), snapshot("b=2"));

        assertThat(List.of(
                        export(first, second),
                        export(first.getParent()),
                        export(put("joined", both)),
                        runWithInput(both, "export", "-")))
                .allSatisfy(outcome -> assertThat(keysOf(outcome)).containsExactly("a=1", "b=2"));
        assertEqual(first.getParent(), directory.resolve("joined"));
    }

    @Test
    void eachJoinedSnapshotHasItsChecksumChecked() {
        byte[] both = joined(snapshot("a=1"), snapshot("b=2"));
        both[both.length - 10] = '3';

        run("check", put("joined", both)).failedWith(1, "checksum");
    }

    @Test
    void aKeyInTwoShardsIsAnErrorUnlessOneIsToWin() {
        byte[][] shards = {snapshot("a=1", "b=1"), snapshot("a=2"), snapshot("a=3", "c=3")};
        IntStream.range(0, 3).forEach(i -> put("shards/" + i + ".rdb", shards[i]));

        for (Path backup : List.of(directory.resolve("shards"), put("joined", joined(shards)))) {
            run("check", backup).failedWith(1, "\"a\"", "--on-conflict");
            export(backup, "--salvage", "yes").failedWith(1, "--on-conflict");
            assertThat(keysOf(export(backup, "--on-conflict", "first"))).containsExactly("a=1", "b=1", "c=3");
            assertThat(keysOf(export(backup, "--on-conflict", "last"))).containsExactly("a=3", "b=1", "c=3");
            assertThat(export(backup, "--on-conflict", "last").messages()).contains("Left out 2 keys");
            assertThat(keysOf(export(backup, "--exclude", "a"))).containsExactly("b=1", "c=3");
        }
    }

    @Test
    void aKeyTwiceInOneShardIsDamageWhoeverWins() {
        run("check", put("twice.rdb", snapshot("a=1", "a=2")), "--on-conflict", "first")
                .failedWith(1, "has this key twice");
    }

    @Test
    void aRuinedShardIsAnErrorAndSalvageGoesOnToTheNext() {
        byte[] whole = snapshot("a=1", "b=2");
        put("cut/1.rdb", Arrays.copyOf(whole, whole.length - 10));
        put("cut/2.rdb", snapshot("c=3"));
        put("zeros/1.rdb", snapshot("a=1"));
        put("zeros/2.rdb", new byte[100]);

        run("check", directory.resolve("cut")).failedWith(1, "1.rdb is damaged");
        run("check", directory.resolve("zeros")).failedWith(1, "2.rdb", "zero-filled");
        assertThat(keysOf(export(directory.resolve("cut"), "--salvage", "yes"))).containsExactly("a=1", "c=3");
        assertThat(keysOf(export(directory.resolve("zeros"), "--salvage", "yes")))
                .containsExactly("a=1");
    }

    @Test
    void bytesAfterTheEndAlwaysGetAWarning() {
        assertThat(run("check", put("junk", joined(snapshot("a=1"), new byte[] {1, 2, 3})))
                        .succeeded()
                        .messages())
                .contains("3 unexplained bytes");
        assertThat(run("check", put("more", joined(snapshot("a=1"), commands("DEL a"))))
                        .succeeded()
                        .messages())
                .contains("Commands follow", ".aof");
        assertThat(keysOf(export(put("more.aof", joined(snapshot("a=1"), commands("DEL a"))))))
                .isEmpty();
    }

    @Test
    void aDataDirectoryGivesItsAofIfThatHoldsDataAndSaysWhatItPassedOver() {
        for (String name : List.of("live", "idle")) {
            put(name + "/dump.rdb", snapshot("from=snapshot"));
            put(name + "/temp-7.rdb", snapshot("from=temp"));
            put(name + "/redis.conf", "save 60 1".getBytes(UTF_8));
        }
        putAof("live/appendonlydir", base(), "SET from aof");
        putAof("idle/appendonlydir", base(), "SELECT 0");

        Outcome live = export(directory.resolve("live"));
        Outcome idle = export(directory.resolve("idle"));

        assertThat(keysOf(live)).containsExactly("from=aof");
        assertThat(live.messages()).contains("took the AOF", "passed over dump.rdb, temp-7.rdb, redis.conf");
        assertThat(keysOf(idle)).containsExactly("from=snapshot");
        assertThat(idle.messages()).contains("took the snapshot dump.rdb", "appendonlydir");
    }

    @Test
    void theDataDirectoriesOfAClusterAreShards() {
        putAof("cluster/7000/appendonlydir", base("a=1"), "SET b 2");
        put("cluster/7001/dump.rdb", snapshot("c=3"));

        assertThat(keysOf(export(directory.resolve("cluster")))).containsExactly("a=1", "b=2", "c=3");
    }

    @Test
    void aFolderWithNoBackupIsRefused() {
        export(put("empty/notes.txt", "Hello there".getBytes(UTF_8)).getParent())
                .failedWith(1, "no snapshot and no AOF, only notes.txt");
    }

    @Test
    void noFileOfAFolderIsEverReplaced() {
        Path passedOver = put("data/dump.rdb", snapshot("a=1"));
        putAof("data/appendonlydir", base("b=2"));

        run("convert", passedOver.getParent(), "-o", passedOver).failedWith(1, "never replaced");
    }
}
