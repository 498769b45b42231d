package dev.thaw;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.Config;
import dev.thaw.backup.Backup;
import dev.thaw.config.ConfigFile;
import dev.thaw.config.Directives;
import dev.thaw.config.Settings;
import dev.thaw.config.SettingsException;
import dev.thaw.engine.EngineControl;
import dev.thaw.platform.Time;
import dev.thaw.server.Embedding;
import dev.thaw.server.Server;
import dev.thaw.server.actor.ServerException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.pekko.actor.typed.ActorSystem;

/**
 * A running Redis-compatible server. Its methods may be called from any thread, and return once they have taken effect.
 *
 * <pre>{@code
 * try (Thaw redis = Thaw.builder().snapshot(Path.of("prod.rdb")).start()) {
 *     var client = new Jedis(redis.host(), redis.port());
 * }
 * }</pre>
 */
public final class Thaw implements AutoCloseable {
    private final Server server;

    private Thaw(Server server) {
        this.server = server;
    }

    /** Describes a server that by default is empty, has a free loopback port, and touches no file. */
    public static Builder builder() {
        return new Builder();
    }

    /** The address to connect to. */
    public String host() {
        return server.host();
    }

    /** The port to connect to. */
    public int port() {
        return server.port();
    }

    /** As {@code redis://127.0.0.1:49152}. */
    public URI uri() {
        return URI.create("redis://" + (host().contains(":") ? "[" + host() + "]" : host()) + ":" + port());
    }

    /** Moves the server's time forward. Keys expire, their events fire, and blocking commands time out. */
    public void advance(Duration duration) {
        if (duration.isNegative()) {
            throw new IllegalArgumentException("Time moves only forward.");
        }
        perform(() -> server.advance(duration));
    }

    /**
     * Goes back to the starting snapshot and time, and ends all failing. Connections, settings and cached scripts stay.
     */
    public void reset() {
        perform(server::reset);
    }

    /** Writes the data as an RDB file, which appears whole or not at all. */
    public void save(Path file) {
        requireNonNull(file, "file");
        perform(() -> server.control(control -> control.saveTo(file)));
    }

    /** Cuts every connection. Clients may connect again at once. */
    public void dropConnections() {
        perform(() -> server.control(EngineControl::dropConnections));
    }

    /**
     * Refuses a command until {@link #stopFailing}.
     *
     * @param command as {@code GET}, {@code CLIENT} or {@code CLIENT LIST}
     * @param error the reply, starting with its code, as {@code LOADING try again}
     */
    public void fail(String command, String error) {
        failNext(Integer.MAX_VALUE, command, error);
    }

    /** As {@link #fail}, for only so many requests. */
    public void failNext(int times, String command, String error) {
        requireNonNull(command, "command");
        if (times < 1 || error.isBlank()) {
            throw new IllegalArgumentException("A failure needs an error, and must happen at least once.");
        }
        perform(() -> server.control(control -> control.fail(command, error, times)));
    }

    /** Lets every command work again. */
    public void stopFailing() {
        perform(() -> server.control(EngineControl::stopFailing));
    }

    /**
     * Stops the server and frees its port and threads. It first saves if the settings ask for that. A second call does
     * nothing.
     */
    @Override
    public void close() {
        perform(server::stop);
    }

    private interface Action {
        void run() throws ServerException;
    }

    private static void perform(Action action) {
        try {
            action.run();
        } catch (ServerException failure) {
            throw new ThawException(failure);
        }
    }

    /** How a server is to start. One builder can start any number. */
    public static final class Builder {
        private interface Change {
            void applyTo(Settings settings) throws SettingsException;
        }

        private final List<Change> changes = new ArrayList<>();
        private Clock clock = Clock.systemUTC();
        private Optional<Embedding.Seed> seed = Optional.empty();
        private Optional<ActorSystem<?>> system = Optional.empty();

        private Builder() {}

        /**
         * Starts from a backup in any form that Thaw reads: a snapshot, JSON Lines, an AOF, a data directory, a
         * directory of shards or an archive. It is never written.
         */
        public Builder snapshot(Path file) {
            return shards(List.of(file));
        }

        /** As {@link #snapshot}, from several that make up one data set. The setting on-conflict judges a key that two have. */
        public Builder shards(List<Path> files) {
            List<Backup.Input> inputs = SnapshotReader.inputsOf(files);
            seed = Optional.of(() -> inputs);
            return this;
        }

        /** As {@link #snapshot}, from the class path, as {@code fixtures/shop.jsonl}. */
        public Builder snapshotResource(String name) {
            ClassLoader loader = Objects.requireNonNullElse(
                    Thread.currentThread().getContextClassLoader(), Thaw.class.getClassLoader());
            String path = name.replaceFirst("^/", "");
            seed = Optional.of(() -> List.of(Backup.Input.resource(loader, path)));
            return this;
        }

        /** The clock against which keys expire. */
        public Builder clock(Clock clock) {
            this.clock = requireNonNull(clock);
            return this;
        }

        /**
         * Gives a setting by Redis's name for it, as {@code set("maxmemory", "100mb")}. The last value given counts.
         */
        public Builder set(String name, Object value) {
            String text = value instanceof Boolean yes ? (yes ? "yes" : "no") : value.toString();
            changes.add(settings -> settings.give(name, text, "\"" + name + "\""));
            return this;
        }

        /** Gives the settings under {@code thaw}, or if there is no such section those at the top. */
        public Builder config(Config config) {
            changes.add(settings -> ConfigFile.applyTo(settings, config));
            return this;
        }

        /**
         * Runs in this system instead of one of the server's own. Its configuration stays as it is, and closing the
         * server leaves it running.
         */
        public Builder actorSystem(ActorSystem<?> system) {
            this.system = Optional.of(system);
            return this;
        }

        /**
         * Returns once the data is loaded.
         *
         * @throws ThawException if a setting is wrong, the port is taken or the snapshot cannot be loaded
         */
        public Thaw start() {
            try {
                Settings settings = new Settings().set(Directives.PORT, "0").set(Directives.BIND, "127.0.0.1");
                for (Change change : changes) {
                    change.applyTo(settings);
                }
                return new Thaw(Server.embed(settings, new Time(clock, System::nanoTime), new Embedding(seed, system)));
            } catch (SettingsException | ServerException failure) {
                throw new ThawException(failure);
            }
        }
    }
}
