package dev.thaw.family;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import dev.thaw.bytes.Bytes;
import dev.thaw.command.Command;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Jazzer's target for the dispatcher: no run of requests reaches the internal-error reply. */
public final class CommandFuzzer {
    // These reach other servers or the disk, or may rightly never end. Lua has a fuzzer of its own.
    private static final List<Command> COMMANDS = Catalog.COMMANDS.withSubcommands().stream()
            .filter(
                    command -> !command.name()
                            .matches(
                                    "migrate|replicaof|slaveof|p?sync|.*save|bgrewriteaof|shutdown|debug|config.*|eval.*|fcall.*|function.(load|restore)"))
            .toList();
    private static final List<String> WORDS = List.of(
            "k",
            "j",
            "0",
            "1",
            "2",
            "-1",
            "-2",
            "100",
            "0.5",
            "",
            "inf",
            "-inf",
            "*",
            "+",
            "-",
            "$",
            ">",
            "(1",
            "[a",
            "1-1",
            "9223372036854775807",
            "-9223372036854775808",
            "u8",
            "#1",
            "default",
            "+@all",
            "~k");
    private static final List<String> MAKERS = List.of(
            "SET k 1",
            "RPUSH k 1 2",
            "SADD k 1 a",
            "HSET k 1 1",
            "GEOADD k 1 1 a",
            "XGROUP CREATE k 1 0 MKSTREAM",
            "XADD k 1-1 a 1",
            "PFADD k 1");

    private CommandFuzzer() {}

    /** Instrumenting the engine's classes would otherwise count against the first input's time. */
    public static void fuzzerInitialize() {
        try (TestEngine server = new TestEngine()) {
            server.connect().call("PING");
        }
    }

    public static void fuzzerTestOneInput(FuzzedDataProvider data) {
        try (TestEngine server = new TestEngine()) {
            List<Session> clients = List.of(server.connect(), server.connect());
            clients.get(0).call(data.pickValue(MAKERS));
            for (int i = 0; i < 20 && data.remainingBytes() > 0; i++) {
                Session client = data.pickValue(clients);
                client.send(requestFrom(data));
                server.advance(Duration.ofMillis(data.consumeInt(0, 255)));
                for (ByteBuffer reply = client.connection().take();
                        reply != null;
                        reply = client.connection().take()) {
                    assertThat(ISO_8859_1
                                    .decode(reply.limit(Math.min(reply.limit(), 1 << 16)))
                                    .toString())
                            .doesNotContain("internal error; the server's log");
                }
            }
        }
    }

    private static List<Bytes> requestFrom(FuzzedDataProvider data) {
        Command command = data.pickValue(COMMANDS);
        List<String> keywords =
                List.of(command.syntax().replaceAll("[^A-Z~= -]", "").split(" +", -1));
        List<Bytes> words = new ArrayList<>(
                Stream.of(command.title().split(" ", -1)).map(Bytes::of).toList());
        int length = Math.abs(command.arity()) + (command.arity() < 0 ? data.consumeInt(0, 7) : 0);
        while (words.size() < length) {
            int kind = data.consumeInt(0, 7);
            words.add(
                    kind == 7
                            ? Bytes.wrap(data.consumeBytes(data.consumeInt(0, 5)))
                            : Bytes.of(kind < 2 ? "k" : data.pickValue(kind < 5 ? WORDS : keywords)));
        }
        return words;
    }
}
