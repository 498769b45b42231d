package dev.thaw;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.Config;
import dev.thaw.backup.Backup;
import dev.thaw.bytes.Bytes;
import dev.thaw.config.ConfigFile;
import dev.thaw.config.ConfigLine;
import dev.thaw.embedded.Blueprint;
import dev.thaw.embedded.EmbeddedServer;
import dev.thaw.embedded.LocalCalls;
import dev.thaw.embedded.LocalCluster;
import dev.thaw.embedded.ResetPoint;
import dev.thaw.embedded.SentinelGroup;
import dev.thaw.engine.EngineControl;
import dev.thaw.resp.Request;
import dev.thaw.server.Embedding;
import dev.thaw.server.Server;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorSystem;
import org.jspecify.annotations.Nullable;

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
    private final EmbeddedServer embedded;
    private final Server server;
    private final ResetPoint resetPoint = new ResetPoint();

    Thaw(EmbeddedServer embedded) {
        this.embedded = embedded;
        this.server = embedded.server();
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

    /**
     * All that a client needs, as {@code redis://127.0.0.1:49152}. It has the password that the server started with, and
     * starts with {@code rediss} if {@link #port} speaks TLS.
     */
    public URI uri() {
        return embedded.uri();
    }

    /**
     * Runs a command with no client and no password. It is spared by {@link #fail} and {@link #delay}, and left out of
     * {@link #received}.
     *
     * @param arguments each a {@code byte[]}, or anything else for its text
     * @return the RESP3 reply, as null or a {@code String}, {@code Long}, {@code Double}, {@code Boolean}, {@code List},
     *     {@code Set} or {@code Map}. A string that is not UTF-8 is a {@code byte[]}
     * @throws ThawException with the error, if the reply is one or holds one
     */
    public @Nullable Object call(String command, Object... arguments) {
        return Failures.reply(() -> embedded.calls().call(LocalCalls.wordsOf(command, arguments)));
    }

    /**
     * The requests that clients have sent since the start, {@link #reset} or {@link #clearReceived}, in order. Each is
     * its words, with the first in upper case and any password replaced.
     *
     * @param commands the names of those wanted, as {@code SET}, or none for all
     * @throws ThawException if there were too many to keep in a 64th of the heap
     */
    public List<List<String>> received(String... commands) {
        return Failures.get(() -> server.query(EngineControl::received)).stream()
                .filter(words -> commands.length == 0
                        || Stream.of(commands)
                                .anyMatch(name -> words.get(0).text().equalsIgnoreCase(name)))
                .map(words -> Stream.concat(
                                Stream.of(words.get(0).text().toUpperCase(Locale.ROOT)),
                                words.stream().skip(1).map(Bytes::text))
                        .toList())
                .toList();
    }

    /** Forgets the requests that {@link #received} would give. */
    public void clearReceived() {
        Failures.run(() -> server.control(EngineControl::clearReceived));
    }

    /** Moves the server's time forward. Keys expire, their events fire, and blocking commands time out. */
    public void advance(Duration duration) {
        requireForward(duration);
        Failures.run(() -> server.advance(duration));
    }

    /**
     * Goes back to the data and time of the last {@link #checkpoint}, or else of the start, ends all failing and
     * delaying, and clears {@link #received}. Connections, settings and cached scripts stay.
     */
    public void reset() {
        Failures.run(() -> resetPoint.reset(embedded));
    }

    /** Makes the present data and time those that {@link #reset} goes back to. They are kept in a temporary file. */
    public void checkpoint() {
        Failures.run(() -> resetPoint.moveToPresentOf(List.of(embedded)));
    }

    /** Has {@link #reset} go back to the start again. */
    public void forgetCheckpoint() {
        resetPoint.moveToStart();
    }

    /** Writes the data as an RDB file, which appears whole or not at all. */
    public void save(Path file) {
        requireNonNull(file, "file");
        Failures.run(() -> server.control(control -> control.saveTo(file)));
    }

    /** Cuts every connection. Clients may connect again at once. */
    public void dropConnections() {
        Failures.run(() -> server.control(EngineControl::dropConnections));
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
        Failures.run(() -> server.control(control -> control.fail(command, error, times)));
    }

    /**
     * Holds each request for a command for so long before it runs, until {@link #stopFailing}. Other connections are
     * served meanwhile, and {@link #advance} counts towards the delay.
     *
     * @param command as {@code GET}, {@code CLIENT} or {@code CLIENT LIST}
     */
    public void delay(String command, Duration delay) {
        requireNonNull(command, "command");
        if (delay.isNegative() || delay.toDays() > 365) {
            throw new IllegalArgumentException("A delay lasts from nothing to a year.");
        }
        Failures.run(() -> server.control(control -> control.delay(command, delay)));
    }

    /** Lets every command work again, with no delay. */
    public void stopFailing() {
        Failures.run(() -> server.control(EngineControl::stopFailing));
    }

    /**
     * Stops the server and frees its port and threads. It first saves if the settings ask for that. A second call does
     * nothing.
     */
    @Override
    public void close() {
        resetPoint.moveToStart();
        Failures.run(server::stop);
    }

    static void requireForward(Duration duration) {
        if (duration.isNegative()) {
            throw new IllegalArgumentException("Time moves only forward.");
        }
    }

    EmbeddedServer embedded() {
        return embedded;
    }

    /** How a server is to start. One builder can start any number. */
    public static final class Builder {
        private final List<Blueprint.Change> changes = new ArrayList<>();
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

        /**
         * Declares an ACL user, as a {@code user} line of redis.conf does.
         *
         * @param rules as {@code ACL SETUSER} takes them, such as {@code on >secret ~* +@all}
         */
        public Builder user(String name, String rules) {
            List<Bytes> words = Request.wordsOf(
                    "user",
                    name,
                    Stream.of(rules.split("\\s+", -1))
                            .filter(rule -> !rule.isEmpty())
                            .toList());
            changes.add(settings -> settings.declareUser(new ConfigLine(words, "user(" + Bytes.of(name) + ", ...)")));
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
            return Failures.open(() -> new Thaw(blueprint().start()));
        }

        /**
         * Starts a primary with replicas, and an endpoint that answers as their Sentinel. Returns once each has the data.
         *
         * @throws ThawException as {@link #start} does
         */
        public ThawSentinel startWithSentinel(int replicas) {
            if (replicas < 1) {
                throw new IllegalArgumentException("A failover needs at least one replica.");
            }
            return Failures.open(() -> new ThawSentinel(SentinelGroup.start(blueprint(), replicas)));
        }

        /**
         * Starts a cluster on free ports, in which each primary has its share of the snapshot. Returns once every node serves.
         *
         * @throws ThawException as {@link #start} does
         */
        public ThawCluster startCluster(int primaries, int replicasEach) {
            if (primaries < 1 || replicasEach < 0 || primaries * (1L + replicasEach) > ThawCluster.MAX_NODES) {
                throw new IllegalArgumentException("A cluster in one JVM has from 1 to " + ThawCluster.MAX_NODES
                        + " nodes, of which at least one is a primary.");
            }
            return Failures.open(() -> new ThawCluster(LocalCluster.start(blueprint(), primaries, replicasEach)));
        }

        private Blueprint blueprint() {
            return new Blueprint(changes, clock, new Embedding(seed, system));
        }
    }
}
