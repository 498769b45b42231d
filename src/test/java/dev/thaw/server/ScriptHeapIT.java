package dev.thaw.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Scripts that grow bit by bit in a real heap of 64 MB. The JVM is told to exit at the first OutOfMemoryError. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ScriptHeapIT {
    private ServerProcess thaw;

    @BeforeAll
    void start(@TempDir Path directory) {
        thaw = ServerProcess.start(
                ServerProcess.LAUNCHER.toString(),
                directory,
                Map.of("JAVA_OPTS", "-Xmx64m -XX:+ExitOnOutOfMemoryError"));
    }

    @AfterAll
    void stop() {
        thaw.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "local t = {} for i = 1, 1e9 do t[i] = i end",
                "local t = {} for i = 1, 1e9 do t['k' .. i] = i end",
                "local t while true do t = {t} end",
                "local f while true do local g = f f = function() return g end end",
                "local s = 'x' while true do s = s .. s end",
                "local s, t = string.rep('x', 4e6), {} for i = 1, 99 do t[i] = s:sub(i) end",
                "local s, t = string.rep('x', 4e6), {} for i = 1, 99 do t[i] = s:match('.(.*)') end",
                "local s, t = string.rep('x', 4e6), {} for i = 1, 99 do t[i] = s:reverse() end",
                "local s, t = string.rep('x', 4e6), {} for i = 1, 99 do t[i] = select(2, pcall(assert, false, s)) .. i end",
                "local function f(...) return 1 + f(...) end f(string.byte(string.rep('x', 7000), 1, -1))",
                "cjson.decode('[' .. string.rep('[],', 3e6) .. '1]')",
                "cmsgpack.unpack(string.rep(string.char(144), 5e6))",
                "struct.unpack(string.rep('b', 5e6), string.rep('x', 5e6))",
                "loadstring(string.rep('a=1 ', 2e6))",
                "redis.call('SETRANGE', 'k', 2e6, 'x') local t = {} for i = 1, 99 do t[i] = redis.call('GET', 'k') end",
                "redis.call('SADD', 's', 'member') redis.call('SRANDMEMBER', 's', -3e6)"
            })
    void aScriptIsEndedBeforeTheHeapIsFull(String script) {
        assertRefused("EVAL", script, "0");
    }

    @Test
    void soIsCompiling() {
        String code = "local a = 0 " + "a=a+1 ".repeat(700_000);
        assertRefused("EVAL", code, "0");
        assertRefused("FUNCTION", "LOAD", "#!lua name=big\n" + code);
    }

    @Test
    void soIsALibraryWhileItLoads() {
        assertRefused("FUNCTION", "LOAD", "#!lua name=big\nlocal s = 'x' while true do s = s .. s end");
    }

    private void assertRefused(String... words) {
        try (RespClient client = thaw.connect()) {
            client.send(Stream.of(words).map(Bytes::of).toList());
            assertThat(client.receive().toString()).as(thaw::log).startsWith("-OOM");
            client.expect("EVAL \"return #string.rep('x', 5e6)\" 0", ":5000000");
        }
    }
}
