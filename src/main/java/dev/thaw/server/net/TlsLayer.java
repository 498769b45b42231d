package dev.thaw.server.net;

import java.time.Duration;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.stream.KillSwitch;
import org.apache.pekko.stream.KillSwitches;
import org.apache.pekko.stream.StreamTcpException;
import org.apache.pekko.stream.TLSClosing;
import org.apache.pekko.stream.TLSProtocol;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Keep;
import org.apache.pekko.stream.javadsl.TLS;
import org.apache.pekko.util.ByteString;

/**
 * Puts TLS around a connection's flow. Pekko's TLS stage holds on to its last bytes, and so to the socket, for as long as
 * the peer does not finish its handshake. So a connection is cut if it outlasts its flow by too long.
 */
record TlsLayer(Tls tls, ActorSystem<?> system) {
    private static final Duration MAX_LINGER = Duration.ofMinutes(1);

    Flow<ByteString, ByteString, NotUsed> around(Flow<ByteString, ByteString, NotUsed> plain) {
        Flow<TLSProtocol.SslTlsInbound, TLSProtocol.SslTlsOutbound, CompletionStage<Done>> session =
                Flow.<TLSProtocol.SslTlsInbound>create()
                        .collectType(TLSProtocol.SessionBytes.class)
                        .map(TLSProtocol.SessionBytes::bytes)
                        .via(plain)
                        .watchTermination(Keep.right())
                        .map(TLSProtocol.SendBytes::new);
        return Flow.<ByteString>create()
                .viaMat(KillSwitches.single(), Keep.right())
                .viaMat(
                        TLS.create(tls::newServerEngine, TLSClosing.eagerClose())
                                .reversed()
                                .join(session, Keep.right()),
                        Keep.both())
                .watchTermination((parts, closed) -> {
                    parts.second()
                            .whenCompleteAsync((done, failure) -> cutUnless(closed, parts.first()), Runnable::run);
                    return NotUsed.getInstance();
                });
    }

    private void cutUnless(CompletionStage<Done> closed, KillSwitch socket) {
        Cancellable timer = system.scheduler()
                .scheduleOnce(
                        MAX_LINGER,
                        () -> socket.abort(new StreamTcpException("The server ended the connection.")),
                        system.executionContext());
        closed.whenCompleteAsync((done, failure) -> timer.cancel(), Runnable::run);
    }
}
