package dev.thaw.server.replica;

import dev.thaw.bytes.Bytes;
import dev.thaw.config.Directives;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.config.Settings;
import dev.thaw.replication.ReplicationOffset;
import dev.thaw.resp.Request;
import dev.thaw.resp.RespWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a replica says to a primary before the data comes. */
final class Handshake {
    /** The primary goes on from a position, or sends a snapshot of one. */
    record Outcome(ReplicationOffset position, boolean snapshotFollows) {}

    private static final String VALKEY_VERSION = "9.0.0";
    private static final Pattern FULL = Pattern.compile("\\+FULLRESYNC (\\w{1,40}) (\\d{1,18}) *");
    private static final Pattern PARTIAL = Pattern.compile("\\+CONTINUE(?: (\\w{1,40}))?");

    private final LinkInput in;
    private final OutputStream out;
    private final Settings settings;

    Handshake(LinkInput in, OutputStream out, Settings settings) {
        this.in = in;
        this.out = out;
        this.settings = settings;
    }

    Outcome perform(Optional<ReplicationOffset> reached) throws IOException {
        String pong = ask("PING");
        if (!pong.matches("(?s)\\+.*|-(NOAUTH|NOPERM).*")) {
            throw refusal("PING", pong);
        }
        logIn();
        // As in Redis, a primary that refuses any of these may still serve.
        ask("REPLCONF", "listening-port", announcedPort());
        if (!settings.get(ReplicationDirectives.REPLICA_ANNOUNCE_IP).isEmpty()) {
            ask("REPLCONF", "ip-address", settings.get(ReplicationDirectives.REPLICA_ANNOUNCE_IP));
        }
        ask("REPLCONF", "capa", "eof", "capa", "psync2");
        // Valkey sends a replica that does not say this the format of 7.2, and hangs up at a field that expires.
        ask("REPLCONF", "version", VALKEY_VERSION);
        String answer = ask(
                "PSYNC",
                reached.map(ReplicationOffset::id).orElse("?"),
                reached.map(position -> position.offset() + 1).orElse(-1L));
        Matcher full = FULL.matcher(answer);
        if (full.matches()) {
            return new Outcome(new ReplicationOffset(full.group(1), Long.parseLong(full.group(2))), true);
        }
        Matcher partial = PARTIAL.matcher(answer);
        if (partial.matches() && reached.isPresent()) {
            return new Outcome(
                    new ReplicationOffset(
                            Objects.requireNonNullElse(
                                    partial.group(1), reached.get().id()),
                            reached.get().offset()),
                    false);
        }
        throw answer.startsWith("-NOAUTH")
                ? new IOException("it wants a password; set masterauth")
                : refusal("PSYNC", answer);
    }

    // The answer is not shown, as it might quote the password.
    private void logIn() throws IOException {
        String user = settings.get(ReplicationDirectives.MASTERUSER);
        String password = settings.get(ReplicationDirectives.MASTERAUTH);
        if (!password.isEmpty()
                && !ask("AUTH", user.isEmpty() ? List.of() : List.of(user), password)
                        .startsWith("+")) {
            throw new IOException("it refused the password; check masterauth and masteruser");
        }
    }

    private int announcedPort() {
        int announced = settings.get(ReplicationDirectives.REPLICA_ANNOUNCE_PORT);
        boolean secure =
                settings.get(ReplicationDirectives.TLS_REPLICATION) && settings.get(NetworkDirectives.TLS_PORT) != 0;
        return announced != 0 ? announced : settings.get(secure ? NetworkDirectives.TLS_PORT : Directives.PORT);
    }

    private String ask(Object... words) throws IOException {
        RespWriter request = new RespWriter();
        request.bulks(Request.wordsOf(words));
        Channels.newChannel(out).write(request.drain());
        return in.readLine();
    }

    private static IOException refusal(String request, String answer) {
        return new IOException("it answered " + request + " with " + Bytes.ofLatin1(answer));
    }
}
