package dev.thaw;

import static java.util.Objects.requireNonNull;

import dev.thaw.embedded.EmbeddedServer;
import dev.thaw.embedded.SentinelGroup;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A primary with replicas, and an endpoint from which Sentinel-aware clients learn of them. It is an aid to tests: the
 * endpoint watches nothing, and a failover happens only when {@link #failover} is called.
 *
 * <pre>{@code
 * try (ThawSentinel redis = Thaw.builder().startWithSentinel(2)) {
 *     var pool = new JedisSentinelPool(redis.masterName(), Set.of(redis.address()));
 *     redis.failover();
 * }
 * }</pre>
 */
public final class ThawSentinel implements AutoCloseable {
    private final SentinelGroup group;
    private final Map<EmbeddedServer, Thaw> servers = new HashMap<>();

    ThawSentinel(SentinelGroup group) {
        this.group = group;
        group.all().forEach(server -> servers.put(server, new Thaw(server)));
    }

    /** The name under which clients ask for the primary, which is {@code mymaster}. */
    public String masterName() {
        return group.masterName();
    }

    /** The endpoint, as {@code 127.0.0.1:49152}. It needs no password. */
    public String address() {
        return group.endpoint().address().toString();
    }

    /** As {@code redis-sentinel://127.0.0.1:49152#mymaster}, with the servers' password, which is how Lettuce takes it. */
    public URI uri() {
        return group.uri();
    }

    /** The server that is the primary now. */
    public Thaw primary() {
        return wrap(group.servers()).get(0);
    }

    /** The servers that are replicas now. */
    public List<Thaw> replicas() {
        return wrap(group.servers()).stream().skip(1).toList();
    }

    /**
     * Promotes a replica, announces it, and cuts off the old primary's clients. The old primary hands over all its
     * writes and becomes a replica, unless it has been closed to stand for a crash.
     */
    public void failover() {
        Failures.run(group::failover);
    }

    /** As {@link Thaw#advance}, on every server. */
    public void advance(Duration duration) {
        wrap(group.all()).forEach(server -> server.advance(duration));
    }

    /** As {@link Thaw#reset}, on every server. The roles stay. */
    public void reset() {
        Failures.run(group::reset);
    }

    /** As {@link Thaw#checkpoint}, on every server. */
    public void checkpoint() {
        Failures.run(group::checkpoint);
    }

    /** Stops the endpoint and every server. */
    @Override
    public void close() {
        group.forgetCheckpoint();
        Failures.runOnAll(wrap(group.all()), Thaw::close);
    }

    private List<Thaw> wrap(List<EmbeddedServer> members) {
        return members.stream()
                .map(member -> requireNonNull(servers.get(member)))
                .toList();
    }
}
