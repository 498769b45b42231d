package dev.thaw.config;

import static dev.thaw.config.Setting.Change.ANY_TIME;
import static dev.thaw.config.Setting.Change.AT_START;

import java.util.List;

/** The settings for who may connect, how, and how much they may ask. */
public final class NetworkDirectives {
    /** The value of {@link #TLS_PORT} until the system has picked a free one. */
    public static final int FREE_PORT = -1;

    private static final Syntax<Long> COUNT = Syntax.number(0, Integer.MAX_VALUE);
    private static final Syntax<Long> LARGE = Syntax.memory(1 << 20, Long.MAX_VALUE);

    public static final Setting<String> REQUIREPASS =
            new Setting<>("requirepass", Syntax.text("PASSWORD"), "", ANY_TIME, "The password of the default user.");
    public static final Setting<String> ACLFILE =
            file("aclfile", "The file of users, which ACL LOAD reads and ACL SAVE writes.");
    public static final Setting<Long> ACLLOG_MAX_LEN =
            new Setting<>("acllog-max-len", COUNT, "128", ANY_TIME, "How many refusals ACL LOG keeps.");
    public static final Setting<String> ACL_PUBSUB_DEFAULT = new Setting<>(
            "acl-pubsub-default",
            Syntax.oneOf(List.of("allchannels", "resetchannels")),
            "resetchannels",
            ANY_TIME,
            "The channels that a new user starts with.");
    public static final Setting<Integer> TLS_PORT = new Setting<>(
            "tls-port",
            Syntax.of(
                    "N|auto",
                    text -> text.equalsIgnoreCase("auto") ? FREE_PORT : (int) Syntax.parseLong(text, 0, 65_535),
                    port -> port == FREE_PORT ? "auto" : port.toString()),
            "0",
            AT_START,
            "The port for TLS; 0 is none, and auto a free one. With it, port 0 means no plain port.");
    public static final Setting<String> TLS_CERT_FILE =
            file("tls-cert-file", "The server's certificate and its chain, as PEM.");
    public static final Setting<String> TLS_KEY_FILE = file("tls-key-file", "Its private key, as unencrypted PEM.");
    public static final Setting<String> TLS_CA_CERT_FILE =
            file("tls-ca-cert-file", "The certificates by which clients and primaries are trusted, as PEM.");
    public static final Setting<ClientAuthentication> TLS_AUTH_CLIENTS = new Setting<>(
            "tls-auth-clients",
            Syntax.choice(ClientAuthentication.values()),
            "yes",
            AT_START,
            "Whether clients must show a certificate.");
    public static final Setting<List<String>> TLS_PROTOCOLS = new Setting<>(
            "tls-protocols",
            Syntax.someOf(List.of("TLSv1.2", "TLSv1.3")),
            "TLSv1.2 TLSv1.3",
            AT_START,
            "The versions of TLS on offer.");
    public static final Setting<Integer> METRICS_PORT =
            port("metrics-port", "The port for Prometheus's /metrics and for /ready; 0 is none.");
    public static final Setting<Long> MAXCLIENTS = new Setting<>(
            "maxclients",
            Syntax.number(1, Integer.MAX_VALUE),
            "10000",
            ANY_TIME,
            "How many clients may be connected. It is lowered to fit ulimit -n.");
    public static final Setting<Integer> IO_THREADS = new Setting<>(
            "io-threads",
            Syntax.integer(1, 128),
            "1",
            ANY_TIME,
            "How many threads read and write the sockets. A change counts from the next start.");
    public static final Setting<Long> TIMEOUT = new Setting<>(
            "timeout", COUNT, "0", ANY_TIME, "Disconnect a client that has been idle for so many seconds; 0 is never.");
    public static final Setting<Long> PROTO_MAX_BULK_LEN =
            new Setting<>("proto-max-bulk-len", LARGE, "512mb", ANY_TIME, "The longest argument.");
    public static final Setting<Long> CLIENT_QUERY_BUFFER_LIMIT = new Setting<>(
            "client-query-buffer-limit",
            LARGE,
            "1gb",
            ANY_TIME,
            "The most that one client may have sent and not yet had run.");
    public static final Setting<OutputLimits> CLIENT_OUTPUT_BUFFER_LIMIT = new Setting<>(
            "client-output-buffer-limit",
            OutputLimits.SYNTAX,
            "normal 0 0 0 replica 256mb 64mb 60 pubsub 32mb 8mb 60",
            ANY_TIME,
            "The most that a client of each class may leave unread.");
    public static final Setting<SizeOrPercent> MAXMEMORY_CLIENTS = new Setting<>(
            "maxmemory-clients",
            SizeOrPercent.SYNTAX,
            "0",
            ANY_TIME,
            "The most that all clients' buffers may take. It is never over a quarter of the heap, which 0 stands for.");

    static final List<Setting<?>> ALL = List.of(
            REQUIREPASS,
            ACLFILE,
            ACLLOG_MAX_LEN,
            ACL_PUBSUB_DEFAULT,
            TLS_PORT,
            TLS_CERT_FILE,
            TLS_KEY_FILE,
            TLS_CA_CERT_FILE,
            TLS_AUTH_CLIENTS,
            TLS_PROTOCOLS,
            METRICS_PORT,
            MAXCLIENTS,
            IO_THREADS,
            TIMEOUT,
            PROTO_MAX_BULK_LEN,
            CLIENT_QUERY_BUFFER_LIMIT,
            CLIENT_OUTPUT_BUFFER_LIMIT,
            MAXMEMORY_CLIENTS);

    private NetworkDirectives() {}

    static Setting<String> file(String name, String help) {
        return new Setting<>(name, Syntax.OPTIONAL_FILE, "", AT_START, help);
    }

    static Setting<Integer> port(String name, String help) {
        return new Setting<>(name, Syntax.integer(0, 65_535), "0", AT_START, help);
    }
}
