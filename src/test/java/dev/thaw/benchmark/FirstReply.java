package dev.thaw.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Reply;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Waits for a server to answer a request for data. */
final class FirstReply {
    private static final Duration PATIENCE = Duration.ofMinutes(5);
    private static final Duration POLL = Duration.ofMillis(2);

    private FirstReply() {}

    /** The first reply to GET that is not LOADING. */
    static Reply await(ServerProcess server, String key) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (server.process().isAlive() && System.nanoTime() < deadline) {
            try (RespClient probe = new RespClient(server.port())) {
                while (System.nanoTime() < deadline) {
                    Reply reply = probe.call("GET " + key);
                    if (!reply.toString().startsWith("-LOADING")) {
                        assertThat(reply.type()).as(reply::toString).isNotEqualTo('-');
                        return reply;
                    }
                    LockSupport.parkNanos(POLL.toNanos());
                }
            } catch (IllegalStateException notListeningYet) {
                LockSupport.parkNanos(POLL.toNanos());
            }
        }
        throw new AssertionError("The server did not come up:\n" + server.log());
    }
}
