package dev.thaw.config;

import static dev.thaw.config.Setting.Change.ANY_TIME;
import static dev.thaw.config.Setting.Change.AT_START;

import java.util.List;
import java.util.Optional;

/** The settings for following a primary, and for being followed. */
public final class ReplicationDirectives {
    private static final Syntax<Integer> COUNT = Syntax.integer(0, Integer.MAX_VALUE);
    private static final Syntax<Integer> SECONDS = Syntax.integer(1, Integer.MAX_VALUE);

    public static final Setting<Optional<Address>> REPLICAOF = new Setting<>(
            "replicaof",
            Address.SYNTAX,
            "",
            AT_START,
            "The primary to follow, whose data replaces this server's. REPLICAOF changes it.");
    public static final Setting<String> MASTERAUTH =
            new Setting<>("masterauth", Syntax.text("PASSWORD"), "", ANY_TIME, "The password to give the primary.");
    public static final Setting<String> MASTERUSER =
            new Setting<>("masteruser", Syntax.text("NAME"), "", ANY_TIME, "The user whose password that is.");
    public static final Setting<Boolean> TLS_REPLICATION =
            new Setting<>("tls-replication", Syntax.YES_NO, "no", AT_START, "Speak TLS to the primary.");
    public static final Setting<String> TLS_CLIENT_CERT_FILE = NetworkDirectives.file(
            "tls-client-cert-file", "The certificate to show the primary, in place of tls-cert-file.");
    public static final Setting<String> TLS_CLIENT_KEY_FILE =
            NetworkDirectives.file("tls-client-key-file", "Its private key.");
    public static final Setting<Boolean> REPLICA_SERVE_STALE_DATA = new Setting<>(
            "replica-serve-stale-data",
            Syntax.YES_NO,
            "yes",
            ANY_TIME,
            "Answer reads while the link to the primary is down.");
    public static final Setting<Boolean> REPLICA_READ_ONLY = new Setting<>(
            "replica-read-only",
            Syntax.YES_NO,
            "yes",
            ANY_TIME,
            "Refuse clients' writes while a replica. Any that it takes stay local, and a full sync undoes them.");
    public static final Setting<Integer> REPLICA_PRIORITY = new Setting<>(
            "replica-priority",
            COUNT,
            "100",
            ANY_TIME,
            "Sentinel promotes the replica with the lowest, and never one with 0.");
    public static final Setting<Boolean> REPLICA_ANNOUNCED = new Setting<>(
            "replica-announced", Syntax.YES_NO, "yes", ANY_TIME, "Whether Sentinel tells its clients of this replica.");
    public static final Setting<String> REPLICA_ANNOUNCE_IP = new Setting<>(
            "replica-announce-ip",
            Syntax.text("HOST"),
            "",
            ANY_TIME,
            "The address under which the primary lists this replica.");
    public static final Setting<Integer> REPLICA_ANNOUNCE_PORT = new Setting<>(
            "replica-announce-port",
            Syntax.integer(0, 65_535),
            "0",
            ANY_TIME,
            "The port under which it does; 0 is the real one.");
    public static final Setting<Long> REPL_BACKLOG_SIZE = new Setting<>(
            "repl-backlog-size",
            Syntax.memory(1, Long.MAX_VALUE),
            "1048576",
            ANY_TIME,
            "How much a replica may miss and still need no new snapshot; at most an eighth of the heap is used.");
    public static final Setting<Integer> REPL_TIMEOUT = new Setting<>(
            "repl-timeout", SECONDS, "60", ANY_TIME, "The seconds of silence after which either end drops the link.");
    public static final Setting<Integer> REPL_PING_REPLICA_PERIOD = new Setting<>(
            "repl-ping-replica-period", SECONDS, "10", ANY_TIME, "The seconds between a primary's pings.");
    public static final Setting<Integer> MIN_REPLICAS_TO_WRITE = new Setting<>(
            "min-replicas-to-write",
            COUNT,
            "0",
            ANY_TIME,
            "Refuse writes while fewer replicas than this are in touch.");
    public static final Setting<Integer> MIN_REPLICAS_MAX_LAG = new Setting<>(
            "min-replicas-max-lag",
            COUNT,
            "10",
            ANY_TIME,
            "The seconds for which a silent replica counts as in touch.");

    static final List<Setting<?>> ALL = List.of(
            REPLICAOF,
            MASTERAUTH,
            MASTERUSER,
            TLS_REPLICATION,
            TLS_CLIENT_CERT_FILE,
            TLS_CLIENT_KEY_FILE,
            REPLICA_SERVE_STALE_DATA,
            REPLICA_READ_ONLY,
            REPLICA_PRIORITY,
            REPLICA_ANNOUNCED,
            REPLICA_ANNOUNCE_IP,
            REPLICA_ANNOUNCE_PORT,
            REPL_BACKLOG_SIZE,
            REPL_TIMEOUT,
            REPL_PING_REPLICA_PERIOD,
            MIN_REPLICAS_TO_WRITE,
            MIN_REPLICAS_MAX_LAG);

    private ReplicationDirectives() {}
}
