package dev.thaw.server.net;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Connection;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.resp.ProtocolException;
import dev.thaw.resp.Request;
import dev.thaw.resp.RequestParser;
import dev.thaw.server.actor.AskScheduler;
import dev.thaw.server.actor.KeyspaceActor;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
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
    private final Inlet<ByteString> in = Inlet.create("requests");
    private final Outlet<ByteString> out = Outlet.create("replies");
    private final FlowShape<ByteString, ByteString> shape = FlowShape.of(in, out);
    private final InetSocketAddress remote;
    private final InetSocketAddress local;
    private final ActorRef<KeyspaceActor.Message> keyspace;
    private final Scheduler scheduler;
    private final MemoryBudget budget;

    ConnectionStage(
            InetSocketAddress remote,
            InetSocketAddress local,
            ActorRef<KeyspaceActor.Message> keyspace,
            Scheduler scheduler,
            MemoryBudget budget) {
        this.budget = budget;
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
        private int unanswered;
        private final RequestParser parser = new RequestParser(budget);
        private final AsyncCallback<Done> onWakeUp = createAsyncCallback(done -> writeAndReadOn());
        private final AsyncCallback<Done> onAccepted = createAsyncCallback(done -> {
            unanswered--;
            writeAndReadOn();
        });
        private final Connection connection = new Connection(remote, local, () -> onWakeUp.invoke(Done.done()));

        private Bytes unparsed = Bytes.EMPTY;
        private int writing;
        private boolean ended;

        Logic() {
            super(shape);
            setHandler(in, new AbstractInHandler() {
                @Override
                public void onPush() {
                    unparsed = Bytes.wrap(grab(in).toArrayUnsafe());
                    readOn();
                }

                @Override
                public void onUpstreamFinish() {
                    readOn();
                }
            });
            setHandler(out, new AbstractOutHandler() {
                @Override
                public void onPull() {
                    connection.sent(writing);
                    writing = 0;
                    write();
                }
            });
        }

        @Override
        public void preStart() {
            keyspace.tell(new KeyspaceActor.Connect(connection));
            ask(List.of(), 0); // Once this is answered, the connection's request limits have been set.
            pull(in);
        }

        @Override
        public void postStop() {
            keyspace.tell(new KeyspaceActor.Disconnect(connection));
        }

        private void parse() {
            List<Request> requests = new ArrayList<>();
            int length = unparsed.length();
            try {
                unparsed = parser.parse(unparsed, connection.limits(), requests);
                connection.setUnparsedBytes(parser.heldBytes());
                ask(requests, length - unparsed.length());
            } catch (ProtocolException error) {
                ask(requests, length);
                endInput(Optional.ofNullable(error.getMessage()));
            } catch (OutOfMemoryError exhausted) {
                ended = true;
                failStage(new StreamTcpException("There is no memory for this request."));
            }
        }

        private void endInput(Optional<String> protocolError) {
            ended = true;
            keyspace.tell(new KeyspaceActor.EndOfInput(connection, protocolError));
        }

        private void ask(List<Request> requests, int byteCount) {
            unanswered++;
            AskPattern.<KeyspaceActor.Message, Done>ask(
                            keyspace,
                            replyTo -> new KeyspaceActor.Execute(connection, requests, byteCount, replyTo),
                            AskScheduler.NO_TIMEOUT, // Giving up on a slow command would only lose its reply.
                            scheduler)
                    // Scala turns a plain thenAccept into a hop to the common pool.
                    .thenAcceptAsync(onAccepted::invoke, Runnable::run);
        }

        private void writeAndReadOn() {
            write();
            readOn();
        }

        /**
         * Reading one chunk ahead keeps the socket registered with the selector, which saves two system calls a request.
         * Before login nothing is parsed until all before it has run.
         */
        private void readOn() {
            boolean mayParse = connection.limits().authenticated() || (unanswered == 0 && !connection.isWaiting());
            if (!ended && mayParse && !unparsed.isEmpty() && connection.state() == Connection.State.OPEN) {
                parse();
            }
            if (!ended && unparsed.isEmpty()) {
                if (isClosed(in)) {
                    endInput(Optional.empty());
                } else if (unanswered <= 1 && !hasBeenPulled(in)) {
                    pull(in);
                }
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
                writing = bytes.remaining();
                push(
                        out,
                        ByteString.fromArrayUnsafe(
                                bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining()));
            }
            if (state == Connection.State.CLOSE && !connection.hasOutput() && writing == 0) {
                completeStage();
            }
        }
    }
}
