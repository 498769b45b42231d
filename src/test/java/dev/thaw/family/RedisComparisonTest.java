package dev.thaw.family;

import static org.junit.jupiter.api.Assertions.assertAll;

import dev.thaw.resp.Protocol;
import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.Comparison;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the files in {@code src/test/cases} on Thaw and on a real Redis, in both protocols. A line starting with
 * {@code #} titles a scenario, which starts on empty servers; {@link Comparison.Pair#check} explains the other lines.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RedisComparisonTest {
    static final Path CASES = Path.of("src/test/cases");

    @AutoClose
    private Comparison servers;

    @BeforeAll
    void start(@TempDir Path directory) throws ServerException {
        servers = new Comparison(directory);
    }

    @TestFactory
    List<DynamicTest> bothGiveTheSameReplies() throws IOException {
        return scenariosIn(CASES, servers);
    }

    static List<DynamicTest> scenariosIn(Path folder, Comparison servers) throws IOException {
        List<DynamicTest> tests = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                for (String scenario : Files.readString(file).split("\n(?=# )", -1)) {
                    List<String> lines =
                            scenario.lines().filter(line -> !line.isBlank()).toList();
                    for (Protocol protocol : Protocol.values()) {
                        String name = file.getFileName() + " " + lines.get(0) + ", " + protocol;
                        tests.add(DynamicTest.dynamicTest(
                                name, () -> run(servers, lines.subList(1, lines.size()), protocol)));
                    }
                }
            }
        }
        return tests;
    }

    private static void run(Comparison servers, List<String> cases, Protocol protocol) {
        try (Comparison.Pair both = servers.connect(protocol)) {
            assertAll(cases.stream().map(line -> () -> both.check(line)));
        }
    }
}
