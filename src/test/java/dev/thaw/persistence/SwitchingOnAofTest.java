package dev.thaw.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** CONFIG SET with appendonly among other settings. */
class SwitchingOnAofTest {
    private final Path before;
    private final Path after;

    @AutoClose
    private final TestEngine server;

    private final Session client;

    SwitchingOnAofTest(@TempDir Path before, @TempDir Path after) {
        this.before = before;
        this.after = after;
        server = new TestEngine("--dir", before.toString(), "--enable-protected-configs", "yes");
        client = server.connect();
    }

    @Test
    void theAofGoesIntoTheDirectoryThatIsSetWithIt() {
        client.expect("CONFIG SET dir " + after + " appendonly yes", "+OK");
        client.expect("SET k v", "+OK");
        assertThat(after.resolve("appendonlydir")).isDirectory();
        assertThat(before).isEmptyDirectory();
    }

    @Test
    void ifTheAofCannotBeOpenedNoSettingChanges() throws IOException {
        Files.writeString(after.resolve("appendonlydir"), "a file in the way");
        String settings = client.call("CONFIG GET *").toString();
        assertThat(client.call("CONFIG SET timeout 5 dir " + after + " appendonly yes")
                        .text())
                .contains("CONFIG SET failed");
        assertThat(client.call("CONFIG GET *")).hasToString(settings);
    }
}
