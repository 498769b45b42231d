package dev.thaw.module;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.Thaw;
import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.dialect.JsonModule;
import dev.thaw.rdb.writer.DumpEncoder;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import dev.thaw.value.OpaqueValue;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import redis.clients.jedis.RedisClient;
import redis.clients.jedis.json.Path2;

/** Values that are decoded on demand are values like any other. JSON stands for them all here. */
class ModuleValuesTest {
    private static final OpaqueValue SPACED = JsonModule.valueOf(Bytes.of("[ 1 ]"));

    @TempDir
    private Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"no", "yes"})
    void aValueKeepsItsBytesUntilItIsChanged(String inPlace) {
        try (Thaw server = Thaw.builder()
                        .snapshot(snapshotOf(SPACED))
                        .set("in-place", inPlace)
                        .start();
                RespClient client = new RespClient(server.port())) {
            client.expect("JSON.GET k", "\"[1]\"");
            client.expect("JSON.SET k $[0] 2 NX", "nil");
            assertThat(client.call("DUMP k").content()).isEqualTo(DumpEncoder.of(SPACED));
            client.expect("COPY k copy", ":1");
            client.expect("JSON.ARRAPPEND k $ 2", "[:2]");
            client.expect("EXPIRE k 100", ":1");
            server.save(directory.resolve("saved.rdb"));
            server.reset();
            client.expect("JSON.GET k", "\"[1]\"");
        }
        try (TestEngine server = new TestEngine("--dbfilename=" + directory.resolve("saved.rdb"))) {
            Session client = server.connect();
            client.expect("JSON.MGET k copy .", "[\"[1,2]\", \"[1]\"]");
            assertThat(client.call("DUMP copy").content()).isEqualTo(DumpEncoder.of(SPACED));
        }
    }

    @Test
    void oneThatCannotBeDecodedIsKeptAndItsCommandsSayWhy() {
        OpaqueValue future =
                FieldWriter.write(JsonModule.TYPE_NAME, 5, out -> out.number(1)).collect();
        try (TestEngine server = new TestEngine("--dbfilename=" + snapshotOf(future))) {
            Session client = server.connect();

            assertThat(client.call("JSON.SET k $.a 1").text()).contains("its encoding 5 is newer than 4");
            assertThat(client.call("GET k").text()).startsWith("WRONGTYPE");
            assertThat(client.call("DUMP k").content()).isEqualTo(DumpEncoder.of(future));
        }
    }

    @Test
    void aChangeIsSeenByWatchersAndSubscribersButDecodingIsNot() {
        try (TestEngine server = new TestEngine("--dbfilename=" + snapshotOf(SPACED), "--notify-keyspace-events=Kd")) {
            Session client = server.connect();
            Session listener = server.connect();
            listener.call("SUBSCRIBE __keyspace@0__:k");
            List.of("WATCH k", "JSON.GET k", "MULTI").forEach(client::call);
            client.expect("EXEC", "[]");
            listener.expectNothing();

            List.of("WATCH k", "EVAL \"return redis.call('JSON.CLEAR', 'k')\" 0", "MULTI")
                    .forEach(client::call);
            client.expect("EXEC", "nil[]");
            assertThat(listener.receive().get(2).text()).isEqualTo("json.clear");
        }
    }

    @Test
    void theAclAndEvictionTreatThemAsAnyOther() {
        try (TestEngine server = new TestEngine()) {
            Session client = server.connect();
            client.call("JSON.SET k $ [" + "1,".repeat(50_000) + "1]");
            client.call("ACL SETUSER reader on nopass ~* +@json -@write");

            client.expect("ACL DRYRUN reader JSON.GET k", "+OK");
            assertThat(client.call("ACL DRYRUN reader JSON.DEL k").text()).contains("no permissions");
            client.call("CONFIG SET maxmemory-policy allkeys-lru maxmemory 2mb");
            client.expect("EXISTS k", ":0");
        }
    }

    @Test
    void theModulesAreNamedAsClientsExpectAndSearchIsNot() {
        try (TestEngine server = new TestEngine()) {
            Session client = server.connect();

            assertThat(client.call("MODULE LIST").items())
                    .map(module -> module.get("name").text())
                    .contains("ReJSON", "bf", "timeseries");
            assertThat(client.info("module")).startsWith("name=ReJSON,ver=80800");
            assertThat(client.call("FT.SEARCH index *").text())
                    .startsWith("ERR unknown command 'FT.SEARCH'; Thaw has no search");
        }
    }

    @Test
    void jedisWorksWithDocuments() {
        try (Thaw server = Thaw.builder().start();
                RedisClient jedis = RedisClient.create(server.uri())) {
            jedis.jsonSet("user", Path2.ROOT_PATH, "{\"name\":\"Ada\",\"visits\":[1]}");

            assertThat(jedis.jsonArrAppend("user", Path2.of("$.visits"), 2, 3)).containsExactly(3L);
            assertThat(jedis.jsonGet("user", Path2.of("$.visits[?(@>1)]"))).hasToString("[2,3]");
            assertThat(jedis.jsonType("user", Path2.of("$.name"))).containsExactly(String.class);
            assertThat(jedis.jsonDel("user")).isEqualTo(1);
        }
    }

    private Path snapshotOf(OpaqueValue value) {
        return RdbBytes.version(11)
                .key(7, "k")
                .raw(value.payload().toSharedArray())
                .end()
                .writeTo(directory.resolve("dump.rdb"));
    }
}
