package dev.thaw.server.cluster;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Figures;
import dev.thaw.cluster.control.Timing;
import dev.thaw.config.Address;
import dev.thaw.config.BackupDirectives;
import dev.thaw.config.BindAddress;
import dev.thaw.config.ClusterDirectives;
import dev.thaw.config.Directives;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.Settings;
import dev.thaw.server.actor.ServerException;
import dev.thaw.server.net.BindFailure;
import dev.thaw.server.net.Tls;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.ServerSocket;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Where a node's cluster port is, and whom it looks for. Pekko knows a node by its address as text, so every host is
 * resolved to a number.
 *
 * @param bound where the port is opened
 * @param announced where others reach it
 * @param backupBytes the size of the files to restore, by which the founders tell that they have the same
 */
record BusSettings(
        Address bound,
        Address announced,
        List<Address> seeds,
        int replicasEach,
        long backupBytes,
        Timing timing,
        Optional<Tls> tls) {
    private static final int PORT_OFFSET = 10_000;

    static BusSettings of(Settings settings) throws ServerException {
        int port = portOf(settings);
        int announcedPort = settings.get(ClusterDirectives.ANNOUNCE_BUS_PORT) == 0
                ? port
                : settings.get(ClusterDirectives.ANNOUNCE_BUS_PORT);
        Set<Address> seeds = new LinkedHashSet<>();
        for (Address seed : settings.get(ClusterDirectives.SEEDS)) {
            seeds.add(new Address(resolve(seed.host()).getHostAddress(), seed.port()));
        }
        InetAddress own = ownAddress(settings, List.copyOf(seeds), announcedPort);
        InetAddress bound = boundAddress(settings, own);
        boolean usesTls = settings.get(ClusterDirectives.TLS);
        if (!usesTls && !bound.isLoopbackAddress() && settings.get(Directives.PROTECTED_MODE)) {
            throw new ServerException(
                    "The cluster port has no password, so anyone who reaches " + bound.getHostAddress()
                            + " could take the data; turn on --tls-cluster yes or, if the network can be trusted, --protected-mode no.");
        }
        checkFree(bound, port);
        return new BusSettings(
                new Address(bound.getHostAddress(), port),
                new Address(own.getHostAddress(), announcedPort),
                List.copyOf(seeds),
                settings.get(ClusterDirectives.REPLICAS),
                backupBytesOf(settings),
                Timing.of(settings),
                usesTls ? Optional.of(Tls.forCluster(settings)) : Optional.empty());
    }

    /** Whether the cluster port can be opened. A system that has just stopped may keep it for a moment. */
    boolean isPortFree() {
        try {
            checkFree(resolve(bound.host()), bound.port());
            return true;
        } catch (ServerException taken) {
            return false;
        }
    }

    /** Refuses seeds that could never found a cluster with the replicas that are asked for. */
    void checkMayFound() throws ServerException {
        if (seeds.contains(announced) && seeds.size() <= replicasEach) {
            throw new ServerException("A primary with " + Figures.count(replicasEach, "replica") + " takes "
                    + (replicasEach + 1) + " nodes, but cluster-seeds names " + seeds.size()
                    + "; name more, or lower --cluster-replicas.");
        }
    }

    // A backup that cannot be read is reported when it is opened.
    private static long backupBytesOf(Settings settings) {
        String restore = settings.get(BackupDirectives.RESTORE);
        long bytes = 0;
        for (Path path : restore.isEmpty() ? settings.opened() : List.of(Path.of(restore))) {
            try (Stream<Path> files = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
                bytes += files.filter(Files::isRegularFile)
                        .mapToLong(file -> file.toFile().length())
                        .sum();
            } catch (IOException | UncheckedIOException unreadable) {
                return 0;
            }
        }
        return bytes;
    }

    private static int portOf(Settings settings) throws ServerException {
        int given = settings.get(ClusterDirectives.PORT);
        int base =
                settings.get(ClusterDirectives.announcesTls(settings) ? NetworkDirectives.TLS_PORT : Directives.PORT);
        if (given == 0 && (base <= 0 || base + PORT_OFFSET > 65_535)) {
            throw new ServerException(
                    "The cluster port cannot be the client port plus 10000; name one with --cluster-port.");
        }
        return given == 0 ? base + PORT_OFFSET : given;
    }

    /** The announced address, or this machine's among the seeds, or else the one by which it reaches them. */
    private static InetAddress ownAddress(Settings settings, List<Address> seeds, int port) throws ServerException {
        if (!settings.get(ClusterDirectives.ANNOUNCE_IP).isEmpty()) {
            return resolve(settings.get(ClusterDirectives.ANNOUNCE_IP));
        }
        List<InetAddress> listening = listening(settings);
        List<InetAddress> candidates = new ArrayList<>();
        for (Address seed : seeds) {
            InetAddress address = resolve(seed.host());
            if (seed.port() == port && (listening.contains(address) || isOfThisMachine(address))) {
                candidates.add(address);
            }
        }
        if (candidates.isEmpty()) {
            InetAddress first = resolve(seeds.get(0).host());
            candidates.add(routeTo(first));
            listening.stream()
                    .filter(address ->
                            !address.isAnyLocalAddress() && address.isLoopbackAddress() == first.isLoopbackAddress())
                    .forEach(candidates::add);
        }
        return candidates.stream()
                .filter(address ->
                        listening.contains(address) || listening.stream().anyMatch(InetAddress::isAnyLocalAddress))
                .findFirst()
                .orElseThrow(() -> new ServerException("The other nodes would look for this one at "
                        + candidates.get(0).getHostAddress()
                        + ", where it does not listen; add that address to --bind."));
    }

    // An address that is not this machine's is mapped to it, as by Docker or a router.
    private static InetAddress boundAddress(Settings settings, InetAddress own) throws ServerException {
        List<InetAddress> listening = listening(settings);
        boolean isWildcard = listening.stream().anyMatch(InetAddress::isAnyLocalAddress);
        if (listening.contains(own)
                || (isWildcard && !own.isLoopbackAddress() && isOfThisMachine(own))
                || (isWildcard && settings.get(ClusterDirectives.ANNOUNCE_IP).isEmpty())) {
            return own;
        }
        return listening.stream()
                .min(Comparator.comparing(InetAddress::isLoopbackAddress))
                .orElse(own);
    }

    private static List<InetAddress> listening(Settings settings) throws ServerException {
        List<InetAddress> addresses = new ArrayList<>();
        for (BindAddress address : settings.get(Directives.BIND)) {
            addresses.add(resolve(address.host()));
        }
        return addresses;
    }

    private static boolean isOfThisMachine(InetAddress address) {
        try {
            return NetworkInterface.getByInetAddress(address) != null;
        } catch (SocketException unknown) {
            return false;
        }
    }

    // Connecting a datagram socket sends nothing.
    private static InetAddress routeTo(InetAddress peer) throws ServerException {
        try (DatagramSocket probe = new DatagramSocket()) {
            probe.connect(new InetSocketAddress(peer, 1));
            return probe.getLocalAddress();
        } catch (SocketException unreachable) {
            throw new ServerException(
                    "This machine has no route to " + peer.getHostAddress() + "; check --cluster-seeds.");
        }
    }

    private static InetAddress resolve(String host) throws ServerException {
        try {
            return InetAddress.getByName(host);
        } catch (UnknownHostException unknown) {
            throw new ServerException(
                    "There is no host " + Bytes.of(host) + "; the nodes' names must resolve when each starts.");
        }
    }

    // Pekko binds later and on another thread, where a failure could no longer stop the start.
    private static void checkFree(InetAddress address, int port) throws ServerException {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(new InetSocketAddress(address, port));
        } catch (IOException failure) {
            throw new ServerException(
                    BindFailure.of(failure).explain(address.getHostAddress(), port, ClusterDirectives.PORT));
        }
    }
}
