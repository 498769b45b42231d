package dev.thaw.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Peer;
import dev.thaw.testing.Reply;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProducersInToolsTest extends ToolFixture {
    private static final Path SNAPSHOT = Path.of("src/test/fixtures/format-2/dump.rdb");
    private static final Path LINES = Path.of("src/test/fixtures/format-2/dump.jsonl");

    @Test
    void theyPassThroughJsonLinesAndConvert() throws IOException {
        assertThat(run("export", SNAPSHOT).succeeded().text()).isEqualTo(Files.readString(LINES));
        assertThat(run("export", converted(LINES)).succeeded().text()).isEqualTo(Files.readString(LINES));
    }

    @Test
    void onlyATargetThatKnowsThemGetsThem(@TempDir Path output) {
        Path newer = output.resolve("newer.rdb");
        Path older = output.resolve("older.rdb");
        run("convert", SNAPSHOT, "--output", newer, "--for", "redis-8.6").succeeded();
        Outcome outcome = run("convert", SNAPSHOT, "--output", older, "--for", "redis-7.4")
                .succeeded();

        assertThat(outcome.messages()).contains("idempotent producers");
        assertThat(run("export", newer).succeeded().text()).contains("idmp");
        assertThat(run("export", older).succeeded().text()).doesNotContain("idmp");
    }

    @Test
    void exportedCommandsRecordEvenTrimmedEntries(@TempDir Path empty) throws IOException {
        Outcome export = run("export", SNAPSHOT, "--format", "resp").succeeded();
        ByteArrayInputStream unread = new ByteArrayInputStream(export.data().toSharedArray());
        try (ServerProcess redis = Peer.REDIS_88.start(empty);
                RespClient judge = redis.connect()) {
            while (unread.available() > 0) {
                judge.send(
                        Reply.read(unread).items().stream().map(Reply::content).toList());
                assertThat(judge.receive().toString()).doesNotStartWith("-");
            }

            assertThat(judge.call("XINFO STREAM s").toString())
                    .contains(
                            "\"length\", :2",
                            "\"max-deleted-entry-id\", \"0-0\"",
                            "\"idmp-duration\", :300, \"idmp-maxsize\", :3, \"pids-tracked\", :2, \"iids-tracked\", :4");
        }
        assertThat(export.messages()).contains("counts of idempotent messages");
    }
}
