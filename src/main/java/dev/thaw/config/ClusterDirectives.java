package dev.thaw.config;

import static dev.thaw.config.Setting.Change.ANY_TIME;
import static dev.thaw.config.Setting.Change.AT_START;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The settings of cluster mode. */
public final class ClusterDirectives {
    /** The file in dir in which a node keeps its id and the map. */
    public static final String FILE_NAME = "thaw-cluster.conf";

    private static final Pattern SEED = Pattern.compile("(?:\\[([\\p{XDigit}:.]+)]|([\\w.-]+)):(\\d{1,5})");
    private static final Syntax<String> HOST = Syntax.of("HOST", ClusterDirectives::parseHost, Function.identity());

    public static final Setting<Boolean> ENABLED = new Setting<>(
            "cluster-enabled",
            Syntax.YES_NO,
            "no",
            AT_START,
            "Speak Redis Cluster. With no seeds, this one node owns every slot.");
    public static final Setting<List<Address>> SEEDS = new Setting<>(
            "cluster-seeds",
            Syntax.words(
                    "HOST:PORT ...",
                    ClusterDirectives::parseSeeds,
                    seeds -> seeds.stream().map(ClusterDirectives::textOf).collect(Collectors.joining(" "))),
            "",
            AT_START,
            "The cluster ports of the nodes that found the cluster, or for a later node of any that are in it.");
    public static final Setting<Integer> PORT =
            NetworkDirectives.port("cluster-port", "The port on which nodes talk to each other; 0 is port plus 10000.");
    public static final Setting<Integer> REPLICAS = new Setting<>(
            "cluster-replicas",
            Syntax.integer(0, 100),
            "0",
            AT_START,
            "How many replicas each primary gets. It counts when the cluster is founded.");
    public static final Setting<Long> NODE_TIMEOUT = new Setting<>(
            "cluster-node-timeout",
            Syntax.number(1, 86_400_000),
            "15000",
            AT_START,
            "About how many milliseconds a node may be silent before it is replaced. It is never under 1000.");
    public static final Setting<Boolean> REQUIRE_FULL_COVERAGE = new Setting<>(
            "cluster-require-full-coverage",
            Syntax.YES_NO,
            "yes",
            ANY_TIME,
            "Refuse every key while some slots have neither a primary nor a replica.");
    public static final Setting<Boolean> ALLOW_READS_WHEN_DOWN = new Setting<>(
            "cluster-allow-reads-when-down",
            Syntax.YES_NO,
            "no",
            ANY_TIME,
            "Go on serving reads, which may be stale, while the cluster is down.");
    public static final Setting<String> ANNOUNCE_IP = new Setting<>(
            "cluster-announce-ip", HOST, "", AT_START, "The address at which clients and other nodes reach this one.");
    public static final Setting<String> ANNOUNCE_HOSTNAME = new Setting<>(
            "cluster-announce-hostname", HOST, "", AT_START, "A name for this node that clients are told.");
    public static final Setting<String> PREFERRED_ENDPOINT_TYPE = new Setting<>(
            "cluster-preferred-endpoint-type",
            Syntax.oneOf(List.of("ip", "hostname", "unknown-endpoint")),
            "ip",
            ANY_TIME,
            "What of a node MOVED and CLUSTER SLOTS give.");
    public static final Setting<Integer> ANNOUNCE_PORT =
            NetworkDirectives.port("cluster-announce-port", "The port to announce, if it is mapped; 0 is port.");
    public static final Setting<Integer> ANNOUNCE_TLS_PORT =
            NetworkDirectives.port("cluster-announce-tls-port", "The same for tls-port.");
    public static final Setting<Integer> ANNOUNCE_BUS_PORT =
            NetworkDirectives.port("cluster-announce-bus-port", "The same for cluster-port.");
    public static final Setting<Boolean> TLS = new Setting<>(
            "tls-cluster",
            Syntax.YES_NO,
            "no",
            AT_START,
            "Demand mutual TLS on the cluster port, and announce any tls-port.");
    public static final Setting<String> TLS_CA_CERT_FILE = NetworkDirectives.file(
            "tls-cluster-ca-cert-file",
            "The certificates by which nodes are trusted, if not those of tls-ca-cert-file.");

    static final List<Setting<?>> ALL = List.of(
            ENABLED,
            SEEDS,
            PORT,
            REPLICAS,
            NODE_TIMEOUT,
            REQUIRE_FULL_COVERAGE,
            ALLOW_READS_WHEN_DOWN,
            ANNOUNCE_IP,
            ANNOUNCE_HOSTNAME,
            PREFERRED_ENDPOINT_TYPE,
            ANNOUNCE_PORT,
            ANNOUNCE_TLS_PORT,
            ANNOUNCE_BUS_PORT,
            TLS,
            TLS_CA_CERT_FILE);

    private ClusterDirectives() {}

    /** Whether clients are sent to the TLS port, and other nodes use it too. A node announces only one of its ports. */
    public static boolean announcesTls(Settings settings) {
        return settings.get(NetworkDirectives.TLS_PORT) != 0
                && (settings.get(TLS)
                        || settings.get(ReplicationDirectives.TLS_REPLICATION)
                        || settings.get(Directives.PORT) == 0);
    }

    public static Path fileOf(Settings settings) {
        return settings.directory().resolve(FILE_NAME);
    }

    static Optional<String> conflictIn(Settings settings) {
        int seeds = settings.get(SEEDS).size();
        if (!settings.get(ENABLED)) {
            return Optional.of("cluster-seeds has no effect outside cluster mode; add --cluster-enabled yes")
                    .filter(unused -> seeds > 0);
        }
        if (settings.get(ReplicationDirectives.REPLICAOF).isPresent()) {
            return Optional.of(
                    "A cluster chooses its replicas itself; leave out replicaof, and ask for them with --cluster-replicas");
        }
        return Optional.of("cluster-replicas needs other nodes; name them with --cluster-seeds")
                .filter(unused -> seeds == 0 && settings.get(REPLICAS) > 0);
    }

    private static List<Address> parseSeeds(List<String> words) {
        List<Address> seeds = new ArrayList<>();
        for (String word : String.join(",", words).split(",", -1)) {
            Matcher parts = SEED.matcher(word);
            if (parts.matches()) {
                seeds.add(new Address(parts.group(parts.group(1) == null ? 2 : 1), (int)
                        Syntax.parseLong(parts.group(3), 1, 65_535)));
            } else if (!word.isEmpty()) {
                throw new IllegalArgumentException(
                        "argument must be hosts with their cluster ports, as 10.0.0.1:16379 10.0.0.2:16379");
            }
        }
        return List.copyOf(seeds);
    }

    private static String textOf(Address seed) {
        return seed.host().contains(":") ? "[" + seed.host() + "]:" + seed.port() : seed.toString();
    }

    private static String parseHost(String text) {
        if (!text.matches("[\\w.:-]{0,255}")) {
            throw new IllegalArgumentException("argument must be a host name or an address");
        }
        return text;
    }
}
