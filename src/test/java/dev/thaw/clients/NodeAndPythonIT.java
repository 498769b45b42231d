package dev.thaw.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.Thaw;
import dev.thaw.junit.WithThaw;
import dev.thaw.testing.Prerequisites;
import dev.thaw.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.Test;

@WithThaw
class NodeAndPythonIT {
    private static final Path SOURCES = Path.of("src/test/clients");

    @Test
    void ioredisNodeRedisAndBullMq(Thaw thaw) throws IOException {
        Path project = Files.createDirectories(Path.of("target/node-clients"));
        for (String file : List.of("package.json", "clients.js")) {
            Files.copy(SOURCES.resolve(file), project.resolve(file), StandardCopyOption.REPLACE_EXISTING);
        }
        Programs.run(
                Prerequisites.program("npm"),
                "install",
                "--prefix",
                project.toString(),
                "--ignore-scripts",
                "--no-audit",
                "--no-fund");
        assertThat(Programs.run("node", project.resolve("clients.js").toString(), "" + thaw.port()))
                .contains("pass 4", "fail 0");
    }

    @Test
    void redisPy(Thaw thaw) {
        assertThat(Programs.run(
                        Prerequisites.pythonWith("redis"),
                        SOURCES.resolve("clients.py").toString(),
                        "" + thaw.port()))
                .isEqualTo("done\n");
    }
}
