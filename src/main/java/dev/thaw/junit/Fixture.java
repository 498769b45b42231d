package dev.thaw.junit;

import dev.thaw.Thaw;
import dev.thaw.ThawCluster;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;

/** The server or cluster that one {@link WithThaw} stands for, and the tests' turns on it. */
final class Fixture implements AutoCloseable {
    /** What {@link Thaw} and {@link ThawCluster} have in common. */
    private record Subject(
            Object instance,
            URI uri,
            List<String> clusterNodes,
            Runnable reset,
            Runnable checkpoint,
            Runnable forgetCheckpoint,
            Runnable close) {
        static Subject of(Thaw server) {
            return new Subject(
                    server,
                    server.uri(),
                    List.of(),
                    server::reset,
                    server::checkpoint,
                    server::forgetCheckpoint,
                    server::close);
        }

        static Subject of(ThawCluster cluster) {
            return new Subject(
                    cluster,
                    cluster.uri(),
                    cluster.addresses(),
                    cluster::reset,
                    cluster::checkpoint,
                    cluster::forgetCheckpoint,
                    cluster::close);
        }
    }

    private final Map<String, String> settings = new HashMap<>();
    private final Subject subject;
    private final Lock turn = new ReentrantLock();

    Fixture(WithThaw wanted) {
        Thaw.Builder builder = Thaw.builder();
        String snapshot = wanted.snapshot();
        if (!snapshot.isEmpty()) {
            boolean isFile = Thread.currentThread().getContextClassLoader().getResource(snapshot) == null
                    && Files.exists(Path.of(snapshot));
            builder = isFile ? builder.snapshot(Path.of(snapshot)) : builder.snapshotResource(snapshot);
        }
        for (String setting : wanted.settings()) {
            String[] parts = setting.split("=", 2);
            if (parts.length < 2) {
                throw new ExtensionConfigurationException(
                        "The setting \"" + setting + "\" is not of the form name=value.");
            }
            builder.set(parts[0].strip(), parts[1].strip());
            settings.put(parts[0].strip().toLowerCase(Locale.ROOT), parts[1].strip());
        }
        for (String user : wanted.users()) {
            String[] parts = user.strip().split("\\s+", 2);
            builder.user(parts[0], parts.length < 2 ? "" : parts[1]);
        }
        if (wanted.cluster() == 0 && wanted.replicas() != 0) {
            throw new ExtensionConfigurationException(
                    "Only a cluster has replicas; give the number of its primaries as cluster.");
        }
        subject = wanted.cluster() == 0
                ? Subject.of(builder.start())
                : Subject.of(builder.startCluster(wanted.cluster(), wanted.replicas()));
    }

    /** What a parameter of the test gets. */
    Object subject() {
        return subject.instance();
    }

    URI uri() {
        return subject.uri();
    }

    /** Empty unless it is a cluster. */
    List<String> clusterNodes() {
        return subject.clusterNodes();
    }

    /** The file that one of the annotation's settings names. */
    Optional<Path> file(String setting) {
        return Optional.ofNullable(settings.get(setting))
                .map(name ->
                        Path.of(settings.getOrDefault("dir", "")).resolve(name).toAbsolutePath());
    }

    /** Is held by the test that is using the server. */
    Lock turn() {
        return turn;
    }

    void reset() {
        subject.reset().run();
    }

    void checkpoint() {
        subject.checkpoint().run();
    }

    /** Leaves the server as it started, for another test class. */
    void handOver() {
        turn.lock();
        try {
            subject.forgetCheckpoint().run();
            subject.reset().run();
        } finally {
            turn.unlock();
        }
    }

    @Override
    public void close() {
        subject.close().run();
    }
}
