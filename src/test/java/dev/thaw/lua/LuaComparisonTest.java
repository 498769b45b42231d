package dev.thaw.lua;

import static org.junit.jupiter.api.Assertions.assertAll;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import dev.thaw.resp.Protocol;
import dev.thaw.testing.Comparison;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs each line of the files in {@code src/test/scripts} as a script on Thaw and on a real Redis, in both protocols. */
class LuaComparisonTest {
    @ParameterizedTest
    @ValueSource(strings = {"language", "libraries", "redis"})
    void bothGiveTheSameReplies(String topic, @TempDir Path directory) throws Exception {
        List<String> scripts = Files.readAllLines(Path.of("src/test/scripts", topic + ".lua")).stream()
                .filter(line -> !line.startsWith("--"))
                .toList();
        try (Comparison servers = new Comparison(directory)) {
            for (Protocol protocol : Protocol.values()) {
                try (Comparison.Pair both = servers.connect(protocol)) {
                    assertAll(scripts.stream()
                            .map(script -> () -> both.check(
                                    "EVAL " + Words.quote(Bytes.of(script)) + " 2 k1 k2 text \"\\x00\\xff\"")));
                }
            }
        }
    }
}
