package dev.thaw.junit;

import dev.thaw.Thaw;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;

/** The server that one {@link WithThaw} stands for, and the tests' turns on it. */
final class Fixture implements AutoCloseable {
    private final Map<String, String> settings = new HashMap<>();
    private final Thaw server;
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
        server = builder.start();
    }

    /** What a parameter of the test gets. */
    Object subject() {
        return server;
    }

    URI uri() {
        return server.uri();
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
        server.reset();
    }

    void checkpoint() {
        server.checkpoint();
    }

    /** Leaves the server as it started, for another test class. */
    void handOver() {
        turn.lock();
        try {
            server.forgetCheckpoint();
            server.reset();
        } finally {
            turn.unlock();
        }
    }

    @Override
    public void close() {
        server.close();
    }
}
