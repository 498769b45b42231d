package dev.thaw.cluster;

import dev.thaw.testing.Reply;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.Unchecked;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A client on each node that appends numbered values to lists in many slots, without pause and without following
 * redirections, so that any node that would take a write gets one.
 */
final class Writers implements AutoCloseable {
    static final int TAGS = 24;

    private static final long PAUSE = Duration.ofMillis(4).toNanos();
    private static final int WAIT_MILLIS = 100;

    private final List<History.Write> writes = Collections.synchronizedList(new ArrayList<>());
    private final List<Thread> threads = new ArrayList<>();
    private final boolean waitsForReplica;
    private final AtomicInteger generation = new AtomicInteger();
    private volatile boolean isOver;

    /** Each node is given by its name, with a way to connect to it. */
    Writers(Map<String, Supplier<RespClient>> nodes, boolean waitsForReplica) {
        this.waitsForReplica = waitsForReplica;
        nodes.forEach((name, connection) -> threads.add(new Thread(() -> writeTo(name, connection))));
        threads.forEach(Thread::start);
    }

    static String tag(int index) {
        return "{t" + index + "}";
    }

    /** Goes on with new lists, so that none grows for ever. */
    void nextGeneration() {
        generation.incrementAndGet();
    }

    /** When a node first acknowledged a write that was sent after some moment. */
    OptionalLong firstAcknowledgement(String node, long after) {
        synchronized (writes) {
            return writes.subList(Math.max(0, writes.size() - 20_000), writes.size()).stream()
                    .filter(write -> write.node().equals(node) && write.isAcknowledged() && write.sentAt() > after)
                    .mapToLong(History.Write::answeredAt)
                    .min();
        }
    }

    List<History.Write> writes() {
        return List.copyOf(writes);
    }

    @Override
    public void close() {
        isOver = true;
        threads.forEach(thread -> Unchecked.run(thread::join));
    }

    private void writeTo(String node, Supplier<RespClient> connection) {
        for (long number = 0; !isOver; LockSupport.parkNanos(10 * PAUSE)) {
            try (RespClient client = connection.get()) {
                while (!isOver) {
                    number++;
                    write(
                            client,
                            node,
                            tag((int) (number % TAGS)),
                            node + "#" + number,
                            waitsForReplica && number / TAGS % 2 == 0);
                    LockSupport.parkNanos(PAUSE);
                }
            } catch (IllegalStateException | AssertionError disconnected) {
                // The node is down or has cut this client off, and the write is on record as unanswered.
            }
        }
    }

    // The transaction ties the write to the epoch of the map under which it ran.
    private void write(RespClient client, String node, String tag, String value, boolean waits) {
        History.Write write = new History.Write(
                node, tag, tag + generation.get(), value, System.nanoTime(), 0, History.Outcome.UNANSWERED, 0);
        try {
            client.sendRaw(RespClient.encode("MULTI", "RPUSH " + write.key() + " " + value, "CLUSTER INFO", "EXEC"));
            IntStream.range(0, 3).forEach(unused -> client.receive());
            Reply reply = client.receive();
            if (reply.type() == '-') {
                write = write.answered(History.Outcome.REFUSED, 0);
                return;
            }
            write = write.answered(
                    History.Outcome.ACKNOWLEDGED,
                    Long.parseLong(reply.get(1).text().replaceAll("(?s).*current_epoch:(\\d+).*", "$1")));
            if (waits && client.call("WAIT 1 " + WAIT_MILLIS).toString().equals(":1")) {
                write = write.confirmed();
            }
        } finally {
            writes.add(write);
        }
    }
}
