package dev.thaw.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Programs;
import dev.thaw.testing.Unchecked;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Where a test's nodes run: on loopback, or each in a network namespace of its own, joined by a bridge. The bridge is
 * made only inside the namespace that {@link #ISOLATED} gives a JVM, so nothing touches the machine's own network.
 */
final class Network implements AutoCloseable {
    /** The words before a command that is to run in a fresh namespace, with or without root. */
    static final List<String> ISOLATED = List.of("unshare", "--map-root-user", "--net");

    private static final String SUBNET = "10.77.0.";

    /** @param launcher the words before a command that is to run there */
    record Host(String ip, List<String> launcher) {
        void run(String script) {
            Programs.run(Stream.concat(launcher.stream(), Stream.of("sh", "-ec", script))
                    .toArray(String[]::new));
        }
    }

    private final boolean isBridged;
    private final List<Process> holders = new ArrayList<>();
    private final List<Runnable> repairs = new ArrayList<>();

    private Network(boolean isBridged) {
        this.isBridged = isBridged;
    }

    static Network loopback() {
        return new Network(false);
    }

    static Network bridged() {
        assertThat(Programs.run("ip", "-brief", "link").lines().filter(link -> !link.contains(" DOWN ")))
                .as("the interfaces that are up in a fresh namespace")
                .isEmpty();
        Programs.run(
                "sh",
                "-ec",
                "ip link set lo up; ip link add name hub type bridge; ip address add " + SUBNET
                        + "254/24 dev hub; ip link set hub up");
        return new Network(true);
    }

    static boolean canBeBridged() {
        try {
            Programs.run(Stream.concat(
                            ISOLATED.stream(),
                            Stream.of(
                                    "sh",
                                    "-ec",
                                    "ip link add name hub type bridge; ip link add name one type veth peer name two"))
                    .toArray(String[]::new));
            return true;
        } catch (AssertionError | IllegalStateException forbidden) {
            return false;
        }
    }

    boolean isBridged() {
        return isBridged;
    }

    Host newHost() {
        if (!isBridged) {
            return new Host("127.0.0.1", List.of());
        }
        // The namespace lasts as long as this process, which ends with its input.
        Process holder =
                Unchecked.get(() -> new ProcessBuilder("unshare", "--net", "sh", "-c", "echo; read line").start());
        Unchecked.run(() -> holder.getInputStream().read());
        holders.add(holder);
        String link = "node" + holders.size();
        Host host = new Host(SUBNET + holders.size(), List.of("nsenter", "--net=/proc/" + holder.pid() + "/ns/net"));
        Programs.run(
                "sh",
                "-ec",
                "ip link add name %s type veth peer name eth0 netns %d; ip link set %1$s master hub up"
                        .formatted(link, holder.pid()));
        host.run("ip link set lo up; ip address add " + host.ip() + "/24 dev eth0; ip link set eth0 up");
        return host;
    }

    /** Stalls the connections that one node makes to another. Those that the other makes to it go on. */
    void block(ThawNode from, ThawNode to) {
        for (int port : List.of(to.port(), to.busPort())) {
            String rule = "to " + to.host().ip() + " ipproto tcp dport " + port + " blackhole";
            from.host().run("ip rule add " + rule);
            repairs.add(() -> from.host().run("ip rule del " + rule));
        }
    }

    void heal() {
        repairs.forEach(Runnable::run);
        repairs.clear();
    }

    @Override
    public void close() {
        holders.forEach(Process::destroyForcibly);
    }
}
