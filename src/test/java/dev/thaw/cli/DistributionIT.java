package dev.thaw.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Programs;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DistributionIT {
    @Test
    void unpackedElsewhereItServesASnapshot(@TempDir Path directory) {
        Path place = directory.resolve("with a space");
        Programs.run(
                "sh",
                "-c",
                "mkdir \"$0\" && tar -xzf target/thaw-*.tar.gz -C \"$0\" --strip-components 1",
                place.toString());
        assertThat(place.resolve("bin/thaw.cmd")).exists();
        try (ServerProcess thaw = ServerProcess.start(
                        place.resolve("bin/thaw").toString(),
                        directory,
                        Map.of(),
                        "open",
                        place.resolve("examples/shop.rdb").toString());
                RespClient client = thaw.connect()) {
            client.expect("DBSIZE", ":18");
            assertThat(thaw.log()).contains("Loaded 18 keys");
        }
        assertThat(Programs.run(place.resolve("bin/thaw").toString(), "diff", "--help"))
                .contains("  thaw diff ");
    }

    @Test
    void theLibraryBringsNoConfigurationToItsUsers() throws IOException {
        try (ZipFile jar = new ZipFile("target/thaw.jar")) {
            assertThat(jar.stream().map(ZipEntry::getName))
                    .allMatch(name ->
                            name.startsWith("dev/") || (name.startsWith("META-INF/") && !name.contains("services")));
        }
        assertThat(List.of(Path.of("target/thaw-sources.jar"), Path.of("target/thaw-javadoc.jar")))
                .allMatch(Files::exists);
    }
}
