package dev.thaw.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Unchecked;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Clients of a loopback port, on the calling thread. They write prepared requests and count the replies, and do no more. */
final class LoadGenerator implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    /** The busy time is the generator's own CPU time. */
    record Run(long replies, long nanos, long busyNanos) {
        double perSecond() {
            return replies * 1e9 / nanos;
        }

        double busyPercent() {
            return 100.0 * busyNanos / nanos;
        }
    }

    private static final class Client {
        final SocketChannel channel;
        final ReplyCounter counter = new ReplyCounter();
        final int index;
        int unanswered;

        Client(SocketChannel channel, int index) {
            this.channel = channel;
            this.index = index;
        }
    }

    private final Selector selector = Unchecked.get(Selector::open);
    private final ByteBuffer input = ByteBuffer.allocateDirect(1 << 18);
    private final List<Client> clients = new ArrayList<>();
    private final Requests requests;
    private long sent;
    private long answered;
    private long giveUpAt;

    LoadGenerator(int port, int clientCount, Requests requests) {
        this.requests = requests;
        for (int i = 0; i < clientCount; i++) {
            Unchecked.run(() -> connect(port));
        }
    }

    private void connect(int port) throws IOException {
        SocketChannel channel = SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        Client client = new Client(channel, clients.size());
        clients.add(client);
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, client);
    }

    /** Each client sends a pipeline as soon as its last one is answered. */
    Run run(int pipeline, Duration duration) {
        return closedLoop(pipeline, duration, Long.MAX_VALUE);
    }

    void send(int pipeline, int count) {
        assertThat(closedLoop(pipeline, PATIENCE, count).replies()).isGreaterThanOrEqualTo(count);
    }

    private Run closedLoop(int pipeline, Duration duration, long mostRequests) {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        long busyBefore = threads.getCurrentThreadCpuTime();
        long start = begin(duration);
        long end = start + duration.toNanos();
        Consumer<SelectionKey> onReadable = key -> {
            Client client = (Client) key.attachment();
            read(client);
            if (client.unanswered == 0 && sent < mostRequests && System.nanoTime() < end) {
                write(client, pipeline);
            }
        };
        clients.forEach(client -> write(client, pipeline));
        while (answered < sent) {
            Unchecked.run(() -> selector.select(onReadable, 1000));
            checkPatience();
        }
        return new Run(answered, System.nanoTime() - start, threads.getCurrentThreadCpuTime() - busyBefore);
    }

    /**
     * Sends on a schedule, whether or not replies come, and gives the latencies in nanoseconds, sorted. Each counts from
     * when the request was due, so a stall costs every request that it holds up.
     */
    @SuppressWarnings("ThreadPriorityCheck") // Nothing here depends on the yield for its correctness.
    long[] latenciesAt(int perSecond, Duration duration) {
        long[] latencies = new long[Math.toIntExact(perSecond * duration.toMillis() / 1000)];
        long interval = 1_000_000_000L / perSecond;
        long start = begin(duration);
        // Clients send in turn, so a client's replies are to every so many requests, from its own index.
        int[] awaited = IntStream.range(0, clients.size()).toArray();
        Consumer<SelectionKey> onReadable = key -> {
            Client client = (Client) key.attachment();
            for (int replies = read(client); replies > 0; replies--) {
                int request = awaited[client.index];
                latencies[request] = System.nanoTime() - (start + request * interval);
                awaited[client.index] += clients.size();
            }
        };
        while (answered < latencies.length) {
            while (sent < latencies.length && start + sent * interval <= System.nanoTime()) {
                write(clients.get((int) (sent % clients.size())), 1);
            }
            // A selector cannot wait for less than a millisecond, so this polls, and lets a server's thread have the
            // core.
            if (Unchecked.get(() -> selector.selectNow(onReadable)) == 0) {
                Thread.yield();
            }
            checkPatience();
        }
        Arrays.sort(latencies);
        return latencies;
    }

    private long begin(Duration duration) {
        sent = 0;
        answered = 0;
        long now = System.nanoTime();
        giveUpAt = now + duration.plus(PATIENCE).toNanos();
        return now;
    }

    private void write(Client client, int count) {
        ByteBuffer bytes = requests.take(count);
        while (bytes.hasRemaining()) {
            if (Unchecked.get(() -> client.channel.write(bytes)) == 0) {
                checkPatience();
            }
        }
        client.unanswered += count;
        sent += count;
    }

    private int read(Client client) {
        if (Unchecked.get(() -> client.channel.read(input.clear())) < 0) {
            throw new IllegalStateException("The server closed a connection.");
        }
        int replies = client.counter.count(input.flip());
        client.unanswered -= replies;
        answered += replies;
        return replies;
    }

    private void checkPatience() {
        if (System.nanoTime() > giveUpAt) {
            throw new IllegalStateException("The server left " + (sent - answered) + " requests unanswered.");
        }
    }

    @Override
    public void close() {
        Unchecked.run(selector::close);
        clients.forEach(client -> Unchecked.run(client.channel::close));
    }
}
