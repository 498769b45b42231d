package dev.thaw.persistence;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import dev.thaw.testing.RdbBytes;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoredScriptsTest extends StorageFixture {
    private static final String LOAD =
            "FUNCTION LOAD \"#!lua name=a\\nredis.register_function('one', function() return 1 end)\"";

    @ParameterizedTest
    @ValueSource(strings = {"SAVE", "BGREWRITEAOF", "PING"})
    void librariesSurviveASaveARewriteAndAReplay(String keeping) {
        String[] flags = {"--appendonly", keeping.equals("SAVE") ? "no" : "yes"};
        start(flags);
        run(LOAD, keeping);
        letBackgroundWorkFinish();
        start(flags);

        client.expect("FCALL one 0", ":1");
    }

    @Test
    void librariesSurviveADump() {
        start();
        run(LOAD);
        Bytes payload = client.call("FUNCTION DUMP").content();
        run("FUNCTION FLUSH", "FUNCTION RESTORE " + Words.quote(payload));

        client.expect("FCALL one 0", ":1");
    }

    @Test
    void aScriptIsLoggedAsItsEffectsInATransactionEvenIfItFails() throws IOException {
        start("--appendonly", "yes");
        client.call(
                "EVAL \"redis.call('set', 'a', 1) redis.call('get', 'a') redis.call('select', 2) redis.call('incr', 'b') error('late')\" 0");

        assertThat(Files.readString(directory.resolve("appendonlydir/appendonly.aof.1.incr.aof"))
                        .replaceAll("[*$]\\d+\r\n", "")
                        .replace("\r\n", " "))
                .isEqualTo("SELECT 0 MULTI set a 1 SELECT 2 incr b EXEC ");
    }

    @Test
    void aLibraryThatDoesNotCompileIsKeptAndSuchAScriptIsLeftOut() throws IOException {
        RdbBytes.version(10)
                .aux("lua", "return +")
                .aux("lua", "return 1")
                .raw(0xF5)
                .strings("#!js name=broken\ncode")
                .stringKey("k", "v")
                .end()
                .writeTo(directory.resolve("dump.rdb"));
        start();
        run("SAVE");
        start();

        client.expect("GET k", "\"v\"");
        assertThat(client.call("FUNCTION LIST WITHCODE")
                        .get(0)
                        .get("library_code")
                        .text())
                .isEqualTo("#!js name=broken\ncode");
        assertThat(Files.readString(directory.resolve("dump.rdb"), ISO_8859_1))
                .contains("return 1")
                .doesNotContain("return +");
        run("FUNCTION DELETE broken");
    }
}
