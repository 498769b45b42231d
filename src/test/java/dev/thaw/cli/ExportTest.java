package dev.thaw.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.thaw.server.Server;
import dev.thaw.testing.Contents;
import dev.thaw.testing.Prerequisites;
import dev.thaw.testing.Programs;
import dev.thaw.testing.RedisAsJudge;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.TestServers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportTest extends ToolFixture {
    @TestFactory
    Stream<DynamicTest> everySampleComesBackFromJsonLinesTheSame() throws IOException {
        try (Stream<Path> files = Files.walk(Prerequisites.samples())) {
            return files
                    .filter(file -> file.toString().matches(".*(\\.rdb|summary\\.dfs)")
                            && !file.toString().matches(".*(wrong_checksum|invalid_chksum).*"))
                    .sorted()
                    .toList()
                    .stream()
                    .map(sample -> DynamicTest.dynamicTest(sample.toString(), () -> {
                        String lines = run("export", sample).succeeded().text();
                        Path back = converted(file("exported.jsonl", lines));
                        assertEqual(sample, back);
                        Path listing = Path.of(sample.toString().replaceFirst("\\.\\w+$", ".jsonl"));
                        if (Files.exists(listing) && !Files.readString(listing).contains("\"value\": null")) {
                            assertEqual(sample, listing);
                        }
                    }));
        }
    }

    @Test
    void jsonLinesKeepTextAsTextAndMarkTheRest() {
        assertThat(run("export", converted(file("a.jsonl", AWKWARD)))
                        .succeeded()
                        .text()
                        .lines())
                .contains(
                        "{\"db\":0,\"key\":\"ü 😀\",\"type\":\"string\",\"expires_at\":4102444800000,\"value\":\"ü\"}",
                        "{\"db\":3,\"key\":{\"base64\":\"/wA=\"},\"type\":\"list\",\"expires_at\":null,\"value\":[\"a\",\"\",\"7\",\"007\"]}",
                        "{\"db\":0,\"key\":\"scores\",\"type\":\"zset\",\"expires_at\":null,\"value\":[[\"low\",\"-inf\"],[\"third\",0.1],[\"big\",2e+23],[\"high\",\"inf\"]]}");
    }

    @Test
    void whatIsNoPlainKeySurvivesToo() {
        String lines = """
                {"function":"#!lua name=lib\\nredis.register_function('f', function() return 1 end)"}
                {"script":"return 1"}
                {"db":0,"key":"doc","type":"ReJSON-RL","expires_at":null,"value":"{\\"a\\":1}"}
                {"db":0,"key":"s","type":"set","expires_at":"1971-01-01T00:00:00Z","idle_seconds":9,"frequency":3,"value":["m"],"member_expiry":[["m",4102444800001]]}
                """;
        assertThat(run("export", converted(file("a.jsonl", lines))).text()).isEqualTo(lines);
    }

    @Test
    void redisHoldsTheSameAfterAConvertedFileOrPipedCommands() throws Exception {
        Path typed = file("a.jsonl", AWKWARD);
        List<JsonNode> expected;
        try (Server thaw = TestServers.serving(typed);
                RespClient client = new RespClient(thaw.port())) {
            expected = Contents.of(client);
        }
        assertThat(expected).hasSize(9);
        RedisAsJudge.assertOpensTheSame(converted(typed, "--for", "redis-5.0"), expected);
        try (ServerProcess redis = ServerProcess.redis(directory);
                RespClient client = redis.connect()) {
            client.expect("SET hash stale", "+OK");
            pipe(run("export", typed, "--format", "resp", "--type", "zset", "--match", "sc*"), redis);
            client.expect("ZRANGE scores +inf +inf BYSCORE", "[\"high\"]");
            client.expect("DBSIZE", ":2");
            pipe(run("export", typed, "--format", "resp"), redis);
            Contents.assertSame(Contents.of(client), expected);
        }
    }

    @Test
    void largeValuesGoInBoundedCommands() {
        Path large = file(
                "a.jsonl",
                "{\"key\": \"l\", \"value\": [" + "1,".repeat(2500) + "1]}\n{\"key\": \"s\", \"value\": \""
                        + "x".repeat(2_500_000) + "\"}");
        assertThat(run("export", large, "--format", "resp")
                        .text()
                        .lines()
                        .filter(line -> line.matches("RPUSH|SET|APPEND")))
                .containsExactly("RPUSH", "RPUSH", "RPUSH", "SET", "APPEND", "APPEND");
    }

    @Test
    void commandsStopAtWhatTheyCannotExpress() {
        Path set = file(
                "a.jsonl", "{\"key\": \"s\", \"type\": \"set\", \"value\": [\"m\"], \"member_expiry\": {\"m\": 5}}");
        run("export", set, "--format", "resp").failedWith(1, "expiry of set members", "\"s\"", "--allow-loss");
        assertThat(run("export", set, "--format", "resp", "--allow-loss")
                        .succeeded()
                        .messages())
                .startsWith("Left out");
    }

    @Test
    void csvHasNoFormulasAndNoControlCharacters() {
        Path keys = file("a.jsonl", """
                {"key": "=1+1", "value": "v"}
                {"key": " @a;-b", "value": "v"}
                {"key": "a,\\"b\\"\\n\\u001b\\\\ü", "value": ["x", "yz"]}
                """);
        assertThat(run("export", converted(keys), "--format", "csv").text()).isEqualTo("""
                db,key,type,expires_at,elements,bytes_in_file,bytes_of_content
                0,\\x3d1+1,string,,1,8,5
                0,\\x20\\x40a;\\x2db,string,,1,10,7
                0,"a,""b""\\x0a\\x1b\\\\ü",list,,2,32,13
                """);
    }

    @ParameterizedTest
    @CsvSource({
        "--db 1, b",
        "--match a*, a1 a2",
        "--match a1 --match b, a1 b",
        "--exclude ?2, a1 old doc b",
        "--type list, a2",
        "--drop-expired, a1 a2 doc b",
        "--drop-opaque, a1 a2 old b"
    })
    void filtersChooseKeys(String options, String keys) {
        Path input = file("a.jsonl", """
                {"key": "a1", "value": "v"}
                {"key": "a2", "value": ["v"]}
                {"key": "old", "value": "v", "expires_at": "2000-01-01T00:00:00Z"}
                {"key": "doc", "type": "ReJSON-RL", "value": "1"}
                {"key": "b", "db": 1, "value": "v"}
                """);
        Outcome csv =
                run(Stream.concat(Stream.of("export", input, "--format", "csv"), Stream.of(options.split(" ", -1)))
                        .toArray());
        assertThat(csv.text().lines().skip(1).map(row -> row.split(",", -1)[1])).containsExactly(keys.split(" ", -1));
    }

    private void pipe(Outcome export, ServerProcess redis) throws IOException {
        Path commands = Files.write(
                directory.resolve("commands"), export.succeeded().data().toSharedArray());
        assertThat(Programs.run("sh", "-c", "redis-cli -p " + redis.port() + " --pipe < " + commands))
                .contains("errors: 0");
    }
}
