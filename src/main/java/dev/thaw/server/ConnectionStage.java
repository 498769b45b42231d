package dev.thaw.server;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.client.Connection;
import dev.thaw.resp.ProtocolException;
import dev.thaw.resp.Request;
import dev.thaw.resp.RequestParser;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Scheduler;
import org.apache.pekko.actor.typed.javadsl.AskPattern;
import org.apache.pekko.stream.Attributes;
import org.apache.pekko.stream.FlowShape;
import org.apache.pekko.stream.Inlet;
import org.apache.pekko.stream.Outlet;
import org.apache.pekko.stream.StreamTcpException;
import org.apache.pekko.stream.stage.AbstractInHandler;
import org.apache.pekko.stream.stage.AbstractOutHandler;
import org.apache.pekko.stream.stage.AsyncCallback;
import org.apache.pekko.stream.stage.GraphStage;
import org.apache.pekko.stream.stage.GraphStageLogic;
import org.apache.pekko.util.ByteString;

/**
 * One connection's flow: frames what is read, asks the keyspace once for each read, and writes out the outbox.
 *
 * <p>Reading never waits for writing, because clients send a whole pipeline before they read any of it. Nor does it
 * wait for a blocked command: the keyspace answers an ask at once and sends the reply when it has one, so the end of
 * the input is noticed whenever it comes.
 */
final class ConnectionStage extends GraphStage<FlowShape<ByteString, ByteString>> {
    // An ask must have a timeout, but giving up on a slow command would only lose its reply.
    private static final Duration ASK_TIMEOUT = Duration.ofDays(30);

    private final Inlet<ByteString> in = Inlet.create("requests");
    private final Outlet<ByteString> out = Outlet.create("replies");
    private final FlowShape<ByteString, ByteString> shape = FlowShape.of(in, out);
    private final InetSocketAddress remote;
    private final InetSocketAddress local;
    private final ActorRef<KeyspaceActor.Message> keyspace;
    private final Scheduler scheduler;

    ConnectionStage(
            InetSocketAddress remote,
            InetSocketAddress local,
            ActorRef<KeyspaceActor.Message> keyspace,
            Scheduler scheduler) {
        this.remote = remote;
        this.local = local;
        this.keyspace = keyspace;
        this.scheduler = scheduler;
    }

    @Override
    public FlowShape<ByteString, ByteString> shape() {
        return shape;
    }

    @Override
    public GraphStageLogic createLogic(Attributes attributes) {
        return new Logic();
    }

    private final class Logic extends GraphStageLogic {
        private final RequestParser parser = new RequestParser();
        private final AsyncCallback<Done> onWakeUp = createAsyncCallback(done -> write());
        private final AsyncCallback<Done> onAccepted = createAsyncCallback(done -> writeAndReadOn());
        private final Connection connection = new Connection(remote, local, () -> onWakeUp.invoke(Done.done()));
        private int unanswered;
        private boolean garbled;

        Logic() {
            super(shape);
            setHandler(in, new AbstractInHandler() {
                @Override
                public void onPush() {
                    read(grab(in));
                }

                @Override
                public void onUpstreamFinish() {
                    keyspace.tell(new KeyspaceActor.EndOfInput(connection, Optional.empty()));
                }
            });
            setHandler(out, new AbstractOutHandler() {
                @Override
                public void onPull() {
                    write();
                }
            });
        }

        @Override
        public void preStart() {
            keyspace.tell(new KeyspaceActor.Connect(connection));
            pull(in);
        }

        @Override
        public void postStop() {
            keyspace.tell(new KeyspaceActor.Disconnect(connection));
        }

        private void read(ByteString chunk) {
            List<Request> requests = new ArrayList<>();
            try {
                parser.parse(Bytes.wrap(chunk.toArrayUnsafe()), requests::add);
                ask(requests, chunk.length());
                readOn();
            } catch (ProtocolException error) {
                garbled = true;
                ask(requests, chunk.length());
                keyspace.tell(new KeyspaceActor.EndOfInput(connection, Optional.ofNullable(error.getMessage())));
            } catch (OutOfMemoryError exhausted) {
                failStage(new StreamTcpException("There is no memory for this request."));
            }
        }

        private void ask(List<Request> requests, int byteCount) {
            unanswered++;
            AskPattern.<KeyspaceActor.Message, Done>ask(
                            keyspace,
                            replyTo -> new KeyspaceActor.Execute(connection, requests, byteCount, replyTo),
                            ASK_TIMEOUT,
                            scheduler)
                    // Scala turns a plain thenAccept into a hop to the common pool.
                    .thenAcceptAsync(onAccepted::invoke, Runnable::run);
        }

        private void writeAndReadOn() {
            unanswered--;
            write();
            readOn();
        }

        // Reading one chunk ahead keeps the socket registered with the selector, which saves two system calls a
        // request.
        private void readOn() {
            if (!garbled && unanswered <= 1 && !hasBeenPulled(in)) {
                tryPull(in);
            }
        }

        private void write() {
            Connection.State state = connection.state();
            if (state == Connection.State.ABORT) {
                failStage(new StreamTcpException("The server ended the connection."));
                return;
            }
            ByteBuffer bytes = isAvailable(out) ? connection.take() : null;
            if (bytes != null) {
                push(
                        out,
                        ByteString.fromArrayUnsafe(
                                bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining()));
            }
            if (state == Connection.State.CLOSE && !connection.hasOutput()) {
                completeStage();
            }
        }
    }
}
