package dev.thaw.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.platform.Time;
import dev.thaw.resp.Protocol;
import dev.thaw.server.Server;
import dev.thaw.server.actor.ServerException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** Thaw and a real Redis side by side, both empty, to be sent the same commands. */
public final class Comparison implements AutoCloseable {
    private final ServerProcess redis;
    private final Server thaw;

    public Comparison(Path directory) throws ServerException {
        this(ServerProcess.redis(directory));
    }

    /** Takes over the real server, and stops it when closed. */
    public Comparison(ServerProcess redis) throws ServerException {
        this.redis = redis;
        thaw = TestServers.start(Time.system());
    }

    /** A new connection to each, after emptying them. */
    public Pair connect(Protocol protocol) {
        Pair both = new Pair(new RespClient(thaw.port()), redis.connect(), protocol);
        for (RespClient client : List.of(both.thaw, both.redis)) {
            client.expect("FLUSHALL", "+OK");
            client.call("HELLO " + protocol.number());
        }
        return both;
    }

    @Override
    public void close() {
        thaw.close();
        redis.close();
    }

    public record Pair(RespClient thaw, RespClient redis, Protocol protocol) implements AutoCloseable {
        public boolean redisIsAsNewAsThaw() {
            return redis.info("redis_version").compareTo("7.4") >= 0;
        }

        /**
         * Checks one case. {@code COMMAND} must get the same reply from both, and {@code ~ COMMAND} the same but for
         * order. Where Redis 7.4 differs from older ones, {@code COMMAND => REPLY} states its reply, or {@code COMMAND
         * => RESP2 || RESP3} both; a Redis that is new enough is held to that too.
         */
        public void check(String line) {
            String[] parts = line.split(" => ", 2);
            boolean anyOrder = line.startsWith("~ ");
            String command = anyOrder ? parts[0].substring(2) : parts[0];
            Function<RespClient, String> ask =
                    client -> (anyOrder ? client.call(command).sorted() : client.call(command)).toString();
            String theirs = ask.apply(redis);
            if (parts.length == 1) {
                assertThat(ask.apply(thaw)).as(line).isEqualTo(theirs);
                return;
            }
            String[] stated = parts[1].split(" \\|\\| ", -1);
            String expected = stated[protocol == Protocol.RESP3 ? stated.length - 1 : 0];
            assertThat(theirs.equals(expected) || !redisIsAsNewAsThaw())
                    .as("Redis gives %s for %s", theirs, line)
                    .isTrue();
            assertThat(ask.apply(thaw)).as(line).isEqualTo(expected);
        }

        @Override
        public void close() {
            thaw.close();
            redis.close();
        }
    }
}
