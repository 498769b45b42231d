package dev.thaw.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/** The scripts in {@code src/test/clients} that drive Node's client libraries. */
public final class NodeClients {
    public static final Path SOURCES = Path.of("src/test/clients");

    private NodeClients() {}

    /** Installs the libraries, and returns what the script printed. */
    public static String run(String script, int port) throws IOException {
        Path project = Files.createDirectories(Path.of("target/node-clients"));
        for (String file : List.of("package.json", script)) {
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
        return Programs.run("node", project.resolve(script).toString(), "" + port);
    }
}
