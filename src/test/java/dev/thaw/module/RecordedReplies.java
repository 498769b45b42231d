package dev.thaw.module;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.thaw.bytes.Bytes;
import dev.thaw.testing.Prerequisites;
import dev.thaw.testing.Reply;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import dev.thaw.testing.Unchecked;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The samples in {@code ../shared/modules}: a snapshot, and what its writer answered to some commands on it. */
public final class RecordedReplies {
    /** A command and its reply in RESP2, with bulk strings, statuses and errors all as text. */
    public record Exchange(List<String> command, JsonNode recorded, JsonNode actual) {
        public String name() {
            return command.get(0);
        }
    }

    private static final ObjectMapper JSON = new ObjectMapper();

    private RecordedReplies() {}

    public static TestEngine serve(String sample) {
        return new TestEngine("--dbfilename", file(sample + ".rdb").toString(), "--save=");
    }

    /** Sends each recorded command to a server that has loaded the sample. */
    public static List<Exchange> replay(String sample) {
        try (TestEngine server = serve(sample)) {
            Session client = server.connect();
            return Unchecked.get(() -> Files.readAllLines(file(sample + ".replies.jsonl"))).stream()
                    .map(line -> exchange(Unchecked.get(() -> JSON.readTree(line)), client))
                    .toList();
        }
    }

    public static Path file(String name) {
        return Prerequisites.shared("modules").resolve(name);
    }

    private static Exchange exchange(JsonNode line, Session client) {
        List<String> command =
                line.get("command").valueStream().map(JsonNode::asText).toList();
        client.send(command.stream().map(Bytes::of).toList());
        Object reply = plain(client.receive());
        return new Exchange(
                command, line.path("reply"), Unchecked.get(() -> JSON.readTree(JSON.writeValueAsString(reply))));
    }

    private static @Nullable Object plain(Reply reply) {
        return switch (reply.type()) {
            case '*' -> reply.items().stream().map(RecordedReplies::plain).toList();
            case ':' -> reply.number();
            case '_', 'N' -> null;
            default -> reply.text();
        };
    }
}
