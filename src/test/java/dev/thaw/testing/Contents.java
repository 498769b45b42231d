package dev.thaw.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** All that a server holds, read through its commands, in the form that the samples' {@code .jsonl} files have. */
public final class Contents {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Caller server;
    private final boolean hasFieldExpiry;

    private Contents(Caller server) {
        this.server = server;
        this.hasFieldExpiry =
                !server.call("COMMAND INFO HPEXPIRETIME").get(0).items().isEmpty();
    }

    /** The connection must speak RESP2. */
    public static List<JsonNode> of(Caller server) {
        return new Contents(server).read();
    }

    public static List<JsonNode> expected(Path jsonl) {
        return Unchecked.get(() -> Files.readAllLines(jsonl)).stream()
                .map(Contents::parse)
                .toList();
    }

    /** Compares key by key, so that a failure shows only the first key that differs. */
    public static void assertSame(List<JsonNode> actual, List<JsonNode> expected) {
        for (int i = 0; i < Math.min(actual.size(), expected.size()); i++) {
            assertThat(actual.get(i)).isEqualTo(expected.get(i));
        }
        assertThat(actual).hasSameSizeAs(expected);
    }

    private static JsonNode parse(String json) {
        return Unchecked.get(() -> JSON.readTree(json));
    }

    private List<JsonNode> read() {
        List<JsonNode> keys = new ArrayList<>();
        Matcher databases = Pattern.compile("db(\\d+):")
                .matcher(server.call("INFO keyspace").text());
        while (databases.find()) {
            server.expect("SELECT " + databases.group(1), "+OK");
            for (Bytes key : sorted(server.call("KEYS *").items())) {
                String type = server.call("TYPE", key, "").text();
                long deadline = server.call("PEXPIRETIME", key, "").number();
                Map<String, Object> line = new LinkedHashMap<>();
                line.put("db", Integer.valueOf(databases.group(1)));
                line.put("key", text(key));
                line.put("type", type);
                line.put("expires_at", deadline < 0 ? null : deadline);
                line.put("value", value(type, key));
                keys.add(parse(Unchecked.get(() -> JSON.writeValueAsString(line))));
            }
        }
        return keys;
    }

    private @Nullable Object value(String type, Bytes key) {
        return switch (type) {
            case "string" -> text(server.call("GET", key, "").content());
            case "list" -> texts(server.call("LRANGE", key, "0 -1"));
            case "set" ->
                sorted(server.call("SMEMBERS", key, "").items()).stream()
                        .map(Contents::text)
                        .toList();
            case "hash" ->
                server.call("HGETALL", key, "").pairs().stream()
                        .sorted(Comparator.comparing(pair -> pair.get(0).content()))
                        .map(pair -> field(key, pair))
                        .toList();
            case "zset" ->
                server.call("ZRANGE", key, "0 -1 WITHSCORES").pairs().stream()
                        .map(pair -> List.of(
                                text(pair.get(0).content()), score(pair.get(1).text())))
                        .toList();
            case "array" ->
                List.of(
                        server.call("ARNEXT", key, "").toString(),
                        server.call("ARSCAN", key, "0 18446744073709551614").toString());
            case "stream" -> stream(server.call("XINFO STREAM", key, "FULL COUNT 0"));
            default -> null;
        };
    }

    private List<Object> field(Bytes key, Reply pair) {
        List<Object> field = new ArrayList<>(texts(pair));
        String name = Words.quote(pair.get(0).content());
        long deadline = hasFieldExpiry
                ? server.call("HPEXPIRETIME", key, "FIELDS 1 " + name).get(0).number()
                : -1;
        if (deadline >= 0) {
            field.add(deadline);
        }
        return field;
    }

    private static Object score(String text) {
        return text.endsWith("inf") ? text : (Object) Double.valueOf(text);
    }

    private static Object stream(Reply info) {
        return Map.of(
                "entries",
                        info.get("entries").items().stream()
                                .map(entry -> List.of(entry.get(0).text(), texts(entry.get(1))))
                                .toList(),
                "last_id", info.get("last-generated-id").text(),
                "groups",
                        info.get("groups").items().stream().map(Contents::group).toList());
    }

    private static Object group(Reply group) {
        return Map.of(
                "name", text(group.get("name").content()),
                "last_delivered", group.get("last-delivered-id").text(),
                "pending",
                        group.get("pending").items().stream()
                                .map(entry -> List.of(
                                        entry.get(0).text(),
                                        text(entry.get(1).content()),
                                        entry.get(2).number(),
                                        entry.get(3).number()))
                                .toList(),
                "consumers",
                        group.get("consumers").items().stream()
                                .map(consumer -> text(consumer.get("name").content()))
                                .toList());
    }

    private static List<Bytes> sorted(List<Reply> items) {
        return items.stream().map(Reply::content).sorted().toList();
    }

    private static List<Object> texts(Reply array) {
        return array.items().stream().map(item -> text(item.content())).toList();
    }

    private static Object text(Bytes bytes) {
        return Bytes.of(bytes.text()).equals(bytes)
                ? bytes.text()
                : Map.of("base64", Base64.getEncoder().encodeToString(bytes.toSharedArray()));
    }
}
