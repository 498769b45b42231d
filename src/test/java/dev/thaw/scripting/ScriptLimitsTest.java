package dev.thaw.scripting;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Scripts that would run, recurse or grow without end. */
class ScriptLimitsTest {
    private static final String BUSY =
            "-BUSY Redis is busy running a script. You can only call SCRIPT KILL or SHUTDOWN NOSAVE.";

    @AutoClose
    private final TestEngine server = new TestEngine();

    private final Session client = server.connect();
    private final Session other = server.connect();

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "local function f() return 1 + f() end return f() | stack overflow",
                "local t = setmetatable({}, {__index = function(t, k) return t[k] end}) return t.x | stack overflow",
                "local function f() return string.gsub('a', 'a', f) end return f() | stack overflow",
                "assert(loadstring('return ' .. string.rep('(', 100000))) | too many syntax levels",
                "return cjson.decode(string.rep('[', 1e6)) | too many nested",
                "return cmsgpack.unpack(string.rep(string.char(145), 1e6)) | nested more than",
                "return string.rep('x', 1e12) | too large",
                "return coroutine.create(type) | coroutines are not supported",
                "return string.dump(type) | unable to dump",
                "getmetatable('').__index = nil | readonly table",
                "table.insert(math, 1) | readonly table"
            })
    void eachGetsAnErrorAndTheServerLives(String script, String error) {
        assertThat(client.call(eval(script)).toString()).startsWith("-ERR").contains(error);
        client.expect(eval("return ('ok'):upper()"), "\"OK\"");
    }

    @Test
    void aFunctionMayHaveItsOwnEnvironmentButTheGlobalsStayReadOnly() {
        client.expect(
                eval("local f = function() return x end setfenv(f, {x = 5}) return {f(), getfenv(f).x}"), "[:5, :5]");
        assertThat(client.call(eval("getfenv(0).x = 1")).toString()).contains("readonly table");
    }

    @Test
    void aResultThatContainsItselfEndsInAnError() {
        assertThat(client.call(eval("local t = {} t[1] = t return t")).toString())
                .contains("reached lua stack limit");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "while true do end",
                "while true do pcall(function() while true do end end) end",
                "local function f() return f() end return f()",
                "return string.find(string.rep('a', 100), string.rep('a*', 30) .. 'b')",
                "local find = string['fi' .. 'nd'] return find(string.rep('a', 100), string.rep('a-', 30) .. 'b')"
            })
    void othersWaitAreThenToldAndCanKillIt(String script) {
        startLong(script);
        client.send("PING");
        other.send("GET k");
        other.expectNothing();

        passTheThreshold();
        other.expectNext(BUSY);
        other.expect("FUNCTION KILL", BUSY);
        other.expect("SCRIPT KILL", "+OK");
        server.engine().tick();

        assertThat(client.receive().text()).contains("killed by user");
        client.expectNext("+PONG");
        other.expect("GET k", "nil");
    }

    @Test
    void oneThatHasWrittenYieldsOnlyToAShutdown() {
        startLong("redis.call('set', 'k', 1) while true do end");
        passTheThreshold();

        assertThat(other.call("SCRIPT KILL").text()).startsWith("UNKILLABLE");
        other.expect("SHUTDOWN", BUSY);
        other.send("SHUTDOWN NOSAVE");
        assertThat(server.hasShutDown()).isTrue();
    }

    @Test
    void aLongScriptInATransactionStaysAtomicAndSeesOneTime() {
        String script =
                "local t = redis.call('time') for i = 1, 1e5 do end return {redis.call('get', 'k'), t[1] == redis.call('time')[1]}";
        List.of("SET k v PX 100", "MULTI", "PING", eval(script), "INCR n").forEach(client::call);
        server.clock().creep(Duration.ofMillis(5));
        client.send("EXEC");
        other.send("GET n");
        client.expectNothing();
        for (int ticks = 0; ticks < 200; ticks++) {
            server.engine().tick();
        }

        client.expectNext("[+PONG, [\"v\", :1], :1]");
        other.expectNext("\"1\"");
    }

    @Test
    void scriptsSentWithEvalAreForgottenInTimeButLoadedOnesAreNot() {
        String loaded = client.call("SCRIPT LOAD \"return 'kept'\"").text();
        IntStream.range(0, 600).forEach(i -> client.call(eval("return " + i)));

        assertThat(client.info("number_of_cached_scripts")).isEqualTo("501");
        client.expect("EVALSHA " + loaded + " 0", "\"kept\"");
    }

    @Test
    void aReadOnlyServerRunsScriptsUntilTheyWrite() {
        Session reader = new TestEngine("--read-only", "yes").connect();

        reader.expect(eval("return server.call('dbsize')"), ":0");
        assertThat(reader.call(eval("return redis.call('del', 'k')")).text()).startsWith("READONLY");
    }

    private void startLong(String script) {
        server.clock().creep(Duration.ofMillis(1));
        client.send(eval(script));
    }

    private void passTheThreshold() {
        server.clock().advance(Duration.ofSeconds(5));
        server.engine().tick();
    }

    private static String eval(String script) {
        return "EVAL " + Words.quote(Bytes.of(script)) + " 0";
    }
}
