package dev.thaw.server.replica;

import dev.thaw.bytes.Bytes;
import dev.thaw.config.Directives;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.config.Settings;
import dev.thaw.replication.PrimaryState.SyncRequest;
import dev.thaw.replication.ReplicationOffset;
import dev.thaw.resp.Request;
import dev.thaw.resp.RespWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a replica says to a primary before the data comes: PING, AUTH, REPLCONF and PSYNC. It does no I/O. Send
 * {@link #request}, pass the reply to {@link #onReply}, and repeat until that gives an outcome.
 */
final class Handshake {
    /** The replication stream starts at this position: at once in a partial resync, or after a full sync's snapshot. */
    record Outcome(ReplicationOffset position, boolean isFullSync) {}

    private enum Kind {
        PING,
        AUTH,
        REPLCONF,
        PSYNC
    }

    private record Step(Kind kind, List<Object> arguments) {}

    private static final String CLUSTER_NODE = "cluster-node";
    private static final Step VERSION = new Step(Kind.REPLCONF, List.of("version", "9.0.0"));
    private static final Pattern FULL = Pattern.compile("\\+FULLRESYNC (\\w{1,40}) (\\d{1,18}) *");
    private static final Pattern PARTIAL = Pattern.compile("\\+CONTINUE(?: (\\w{1,40}))?");

    private final Queue<Step> steps = new ArrayDeque<>();
    private final Optional<ReplicationOffset> reached;
    private final boolean handsOver;
    private final ValkeyDetector valkey;

    /** With an offset that the data has reached, it asks for a partial resync. */
    Handshake(SyncRequest request, ValkeyDetector valkey) {
        Settings settings = request.settings();
        this.reached = request.reached();
        this.handsOver = request.handsOver();
        this.valkey = valkey;
        add(Kind.PING);
        String user = settings.get(ReplicationDirectives.MASTERUSER);
        String password = settings.get(ReplicationDirectives.MASTERAUTH);
        if (!password.isEmpty()) {
            steps.add(new Step(Kind.AUTH, user.isEmpty() ? List.of(password) : List.of(user, password)));
        }
        add(Kind.REPLCONF, "listening-port", announcedPort(settings));
        if (!settings.get(ReplicationDirectives.REPLICA_ANNOUNCE_IP).isEmpty()) {
            add(Kind.REPLCONF, "ip-address", settings.get(ReplicationDirectives.REPLICA_ANNOUNCE_IP));
        }
        request.primaryId().ifPresent(id -> add(Kind.REPLCONF, CLUSTER_NODE, id));
        add(Kind.REPLCONF, "capa", "eof", "capa", "psync2");
        if (valkey.isLikely()) {
            steps.add(VERSION);
        }
        String id = reached.map(ReplicationOffset::id).orElse("?");
        long next = reached.map(position -> position.offset() + 1).orElse(-1L);
        steps.add(new Step(Kind.PSYNC, handsOver ? List.of(id, next, "FAILOVER") : List.of(id, next)));
    }

    /** The request whose reply comes next. */
    ByteBuffer request() {
        RespWriter request = new RespWriter();
        request.bulks(
                Request.wordsOf(steps.element().kind().name(), steps.element().arguments()));
        return request.drain();
    }

    /** Whether this reply, which has yet to be passed to {@link #onReply}, turns down PSYNC FAILOVER. */
    boolean refusesHandOver(String reply) {
        return handsOver && steps.element().kind() == Kind.PSYNC && reply.startsWith("-");
    }

    /** Returns empty if another request follows, and throws if the primary has refused this replica. */
    Optional<Outcome> onReply(String reply) throws IOException {
        Step answered = steps.remove();
        Kind kind = answered.kind();
        if (VERSION.equals(steps.peek())) {
            valkey.noteVersionSent();
        } else if (VERSION.equals(answered) && reply.startsWith("+")) {
            valkey.noteVersionAccepted();
        }
        if (kind == Kind.PING && !reply.matches("(?s)\\+.*|-(NOAUTH|NOPERM).*")) {
            throw refusal(kind, reply);
        }
        if (kind == Kind.AUTH && !reply.startsWith("+")) {
            // The reply is not shown, as it might quote the password.
            throw new IOException("it refused the password; check masterauth and masteruser");
        }
        if (kind == Kind.REPLCONF && answered.arguments().get(0).equals(CLUSTER_NODE) && !reply.startsWith("+")) {
            throw reply.startsWith("-NOAUTH")
                    ? new IOException("it wants a password; set masterauth")
                    : new IOException("the server at that address is not the node that the cluster's map has there");
        }
        // The other replies to REPLCONF are ignored, since a primary that refuses an option can still serve.
        return kind == Kind.PSYNC ? Optional.of(outcomeOf(reply)) : Optional.empty();
    }

    private Outcome outcomeOf(String reply) throws IOException {
        Matcher full = FULL.matcher(reply);
        if (full.matches()) {
            return new Outcome(new ReplicationOffset(full.group(1), Long.parseLong(full.group(2))), true);
        }
        Matcher partial = PARTIAL.matcher(reply);
        if (partial.matches() && reached.isPresent()) {
            String id =
                    Objects.requireNonNullElse(partial.group(1), reached.get().id());
            return new Outcome(new ReplicationOffset(id, reached.get().offset()), false);
        }
        throw reply.startsWith("-NOAUTH")
                ? new IOException("it wants a password; set masterauth")
                : refusal(Kind.PSYNC, reply);
    }

    private void add(Kind kind, Object... arguments) {
        steps.add(new Step(kind, List.of(arguments)));
    }

    private static int announcedPort(Settings settings) {
        int announced = settings.get(ReplicationDirectives.REPLICA_ANNOUNCE_PORT);
        boolean secure =
                settings.get(ReplicationDirectives.TLS_REPLICATION) && settings.get(NetworkDirectives.TLS_PORT) != 0;
        return announced != 0 ? announced : settings.get(secure ? NetworkDirectives.TLS_PORT : Directives.PORT);
    }

    private static IOException refusal(Kind request, String reply) {
        return new IOException("it answered " + request + " with " + Bytes.ofLatin1(reply));
    }
}
