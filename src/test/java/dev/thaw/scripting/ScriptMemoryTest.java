package dev.thaw.scripting;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.testing.Reply;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Scripts and libraries on a server that takes its heap to be 16 MB. */
class ScriptMemoryTest {
    private static final String LONG_CODE = "local a = 0 " + "a=a+1 ".repeat(100_000);

    @AutoClose
    private final TestEngine server = TestEngine.withHeap(16 << 20);

    private final Session client = server.connect();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "return string.rep('x', 2e7)",
                "local s = string.rep('x', 1e7) return s .. s",
                "string.rep('x', 1e7):upper()",
                "local s = string.rep('x', 1e7) return table.concat({s, s})",
                "local s = string.rep('x', 1e7) return string.format('%s%s', s, s)",
                "local s = string.rep('x', 1e7) return cmsgpack.pack(s, s)",
                "local s = string.rep('x', 1e7) return struct.pack('ss', s, s)",
                "string.rep('x', 2e4):gsub('x', string.rep('y', 1e3))",
                "cjson.encode(string.rep(string.char(1), 4e6))",
                "cmsgpack.unpack(string.rep(string.char(1), 3e6))",
                "local t = {} for i = 1, 3e6 do t[i] = true end",
                "loadstring('return [[' .. string.rep('x', 1e7) .. ']]')"
            })
    void whatWouldNotFitEndsTheScriptEvenInsidePcall(String code) {
        assertThat(call("EVAL", "pcall(function() " + code + " end) return 'caught'", "0")
                        .toString())
                .startsWith("-OOM");
        assertThat(call("EVAL", "return #string.rep('x', 1e6)", "0")).hasToString(":1000000");
    }

    @Test
    void codeThatIsTooLargeToCompileIsRefusedAndNotKept() {
        assertThat(call("EVAL", LONG_CODE, "0").toString()).startsWith("-OOM");
        assertThat(call("SCRIPT", "LOAD", LONG_CODE).toString()).startsWith("-OOM");
        assertThat(call("FUNCTION", "LOAD", "#!lua name=big\n" + LONG_CODE).toString())
                .startsWith("-OOM");
        assertThat(client.info("number_of_cached_scripts")).isEqualTo("0");
        assertThat(client.info("number_of_libraries")).isEqualTo("0");
    }

    @Test
    void largeScriptsSentWithEvalAreForgottenSooner() {
        for (int i = 0; i < 50; i++) {
            assertThat(call("EVAL", paddedScript(i), "0")).hasToString(":" + i);
        }
        assertThat(Integer.parseInt(client.info("number_of_cached_scripts"))).isBetween(1, 10);
    }

    @Test
    void loadedScriptsAreRefusedPastTheirShareUntilTheyAreFlushed() {
        String first = call("SCRIPT", "LOAD", paddedScript(0)).text();
        for (int i = 1; i < 50; i++) {
            call("SCRIPT", "LOAD", paddedScript(i));
        }
        assertThat(call("SCRIPT", "LOAD", paddedScript(50)).toString()).startsWith("-OOM");
        client.expect("EVALSHA " + first + " 0", ":0");

        client.expect("SCRIPT FLUSH", "+OK");
        assertThat(call("SCRIPT", "LOAD", paddedScript(50)).text()).hasSize(40);
    }

    @Test
    void librariesCountAsData() {
        Reply last = client.call("PING");
        for (int i = 0; i < 200 && last.type() != '-'; i++) {
            last = call(
                    "FUNCTION",
                    "LOAD",
                    "#!lua name=l%d\nredis.register_function('f%d', function() %s\nend)"
                            .formatted(i, i, paddedScript(i)));
        }
        assertThat(last.toString()).startsWith("-OOM");
        client.expect("FCALL f7 0", ":7");
    }

    @Test
    void aVeryLongErrorIsCutShort() {
        assertThat(call("EVAL", "error(string.rep('x', 1e6))", "0").text().length())
                .isLessThan(70_000);
    }

    private static String paddedScript(int result) {
        return "return " + result + " --" + "x".repeat(100_000);
    }

    private Reply call(String... words) {
        client.send(Stream.of(words).map(Bytes::of).toList());
        return client.receive();
    }
}
