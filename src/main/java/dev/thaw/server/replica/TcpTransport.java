package dev.thaw.server.replica;

import static java.util.Objects.requireNonNull;

import dev.thaw.config.Address;
import dev.thaw.config.Settings;
import dev.thaw.server.actor.Actors;
import dev.thaw.server.actor.ServerException;
import dev.thaw.server.net.Failures;
import dev.thaw.server.net.Tls;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.io.TcpSO;
import org.apache.pekko.japi.Pair;
import org.apache.pekko.stream.Attributes;
import org.apache.pekko.stream.KillSwitches;
import org.apache.pekko.stream.OverflowStrategy;
import org.apache.pekko.stream.SharedKillSwitch;
import org.apache.pekko.stream.TLSClosing;
import org.apache.pekko.stream.TLSProtocol;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Keep;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.SinkQueueWithCancel;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.stream.javadsl.SourceQueueWithComplete;
import org.apache.pekko.stream.javadsl.TLS;
import org.apache.pekko.stream.javadsl.Tcp;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/** Reaches a primary over Pekko Streams TCP, inside TLS if {@code tls-replication} is set. */
record TcpTransport(Actors actors) implements Transport {
    private static final int BUFFERED_WRITES = 4;

    @Override
    public Channel connect(Address primary, Settings settings, Consumer<Event> events) {
        TcpChannel channel = new TcpChannel(actors, events);
        // Looking up the host and reading the TLS files both block.
        actors.system()
                .dispatchers()
                .lookup(DispatcherSelector.blocking())
                .execute(() -> channel.open(primary, settings));
        return channel;
    }

    private record Queues(SourceQueueWithComplete<ByteString> out, SinkQueueWithCancel<ByteString> in) {
        void close() {
            out.complete();
            in.cancel();
        }
    }

    private static final class TcpChannel implements Channel {
        private final Actors actors;
        private final Consumer<Event> events;
        // It lies beneath TLS, whose stage would keep the socket open for a peer that never finishes its handshake.
        private final SharedKillSwitch socketSwitch = KillSwitches.shared("primary");
        private volatile @Nullable Queues queues;
        private volatile boolean closed;

        TcpChannel(Actors actors, Consumer<Event> events) {
            this.actors = actors;
            this.events = events;
        }

        void open(Address primary, Settings settings) {
            try {
                InetSocketAddress remote = new InetSocketAddress(InetAddress.getByName(primary.host()), primary.port());
                var socket = socketTo(remote, PrimaryLinks.timeoutOf(settings));
                Optional<Tls> tls = PrimaryLinks.tlsOf(settings);
                if (!closed) {
                    run(tls.isPresent() ? secure(socket, tls.get(), primary) : socket);
                }
            } catch (UnknownHostException unknown) {
                events.accept(new Closed("there is no such host"));
            } catch (ServerException | RuntimeException | OutOfMemoryError failure) {
                fail(failure);
            }
        }

        @Override
        public void read() {
            whenDone(
                    requireNonNull(queues).in().pull(),
                    bytes -> events.accept(
                            bytes.isPresent()
                                    ? new Received(bytes.get())
                                    : new Closed("the primary closed the connection")));
        }

        // A write that fails is not reported, so that the next read can still deliver what has already arrived.
        @Override
        public void write(ByteString bytes) {
            requireNonNull(queues).out().offer(bytes).thenRunAsync(() -> events.accept(new Written()), Runnable::run);
        }

        @Override
        public void close() {
            closed = true;
            socketSwitch.shutdown();
            Optional.ofNullable(queues).ifPresent(Queues::close);
        }

        private Flow<ByteString, ByteString, CompletionStage<Tcp.OutgoingConnection>> socketTo(
                InetSocketAddress remote, Duration timeout) {
            var tcp = Tcp.get(actors.system())
                    .outgoingConnection(
                            remote,
                            Optional.empty(),
                            List.of(TcpSO.tcpNoDelay(true)),
                            /* halfClose= */ false,
                            // The link's own timer fires first. This one only frees the socket.
                            Optional.of(timeout.plusSeconds(1)),
                            Optional.empty());
            return Flow.fromGraph(socketSwitch.<ByteString>flow())
                    .viaMat(tcp, Keep.right())
                    .via(socketSwitch.flow());
        }

        private static <M> Flow<ByteString, ByteString, M> secure(
                Flow<ByteString, ByteString, M> socket, Tls tls, Address primary) {
            return Flow.<ByteString>create()
                    .<TLSProtocol.SslTlsOutbound>map(TLSProtocol.SendBytes::new)
                    .viaMat(
                            TLS.create(() -> tls.newClientEngine(primary), TLSClosing.eagerClose())
                                    .join(socket, Keep.right()),
                            Keep.right())
                    .collectType(TLSProtocol.SessionBytes.class)
                    .map(TLSProtocol.SessionBytes::bytes);
        }

        private void run(Flow<ByteString, ByteString, CompletionStage<Tcp.OutgoingConnection>> flow) {
            var running = Source.<ByteString>queue(BUFFERED_WRITES, OverflowStrategy.backpressure())
                    .viaMat(flow, Keep.both())
                    .toMat(Sink.<ByteString>queue().addAttributes(Attributes.inputBuffer(1, 1)), Pair::create)
                    .run(actors.streams());
            queues = new Queues(running.first().first(), running.second());
            if (closed) {
                close();
            }
            whenDone(
                    running.first().second(),
                    socket -> events.accept(new Connected(socket.remoteAddress(), socket.localAddress())));
        }

        // Scala turns a plain whenComplete into a hop to the common pool.
        private <T> void whenDone(CompletionStage<T> step, Consumer<T> onSuccess) {
            step.whenCompleteAsync(
                    (result, failure) -> {
                        if (failure == null) {
                            onSuccess.accept(result);
                        } else {
                            fail(failure);
                        }
                    },
                    Runnable::run);
        }

        private void fail(Throwable failure) {
            events.accept(new Closed(Failures.reasonOf(failure)));
        }
    }
}
