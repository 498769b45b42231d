package dev.thaw.server.net;

import java.net.ServerSocket;
import java.nio.channels.ServerSocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.Done;
import org.apache.pekko.io.Inet;
import org.apache.pekko.stream.Attributes;
import org.apache.pekko.stream.FlowShape;
import org.apache.pekko.stream.Inlet;
import org.apache.pekko.stream.Outlet;
import org.apache.pekko.stream.javadsl.Tcp;
import org.apache.pekko.stream.stage.AbstractInHandler;
import org.apache.pekko.stream.stage.AbstractOutHandler;
import org.apache.pekko.stream.stage.AsyncCallback;
import org.apache.pekko.stream.stage.GraphStage;
import org.apache.pekko.stream.stage.GraphStageLogic;

/** Passes on the connections of one binding, and asks for each only when the {@link AcceptGate} allows. */
final class AcceptStage extends GraphStage<FlowShape<Tcp.IncomingConnection, Tcp.IncomingConnection>> {
    private final Inlet<Tcp.IncomingConnection> in = Inlet.create("listener");
    private final Outlet<Tcp.IncomingConnection> out = Outlet.create("accepted");
    private final FlowShape<Tcp.IncomingConnection, Tcp.IncomingConnection> shape = FlowShape.of(in, out);

    private final AcceptGate gate;
    private final List<OpenSockets> quotas;
    private final CompletableFuture<ServerSocketChannel> port = new CompletableFuture<>();

    /** Each connection counts against all of the quotas. */
    AcceptStage(AcceptGate gate, List<OpenSockets> quotas) {
        this.gate = gate;
        this.quotas = quotas;
    }

    /** What the binding must be given, as a socket option is the only way to see Pekko's sockets. */
    List<Inet.SocketOption> socketOptions() {
        List<Inet.SocketOption> options = new ArrayList<>(quotas);
        options.add(new Inet.AbstractSocketOptionV2() {
            @Override
            public void afterBind(ServerSocket socket) {
                port.complete(socket.getChannel());
            }
        });
        return options;
    }

    @Override
    public FlowShape<Tcp.IncomingConnection, Tcp.IncomingConnection> shape() {
        return shape;
    }

    @Override
    public GraphStageLogic createLogic(Attributes attributes) {
        return new Logic();
    }

    private boolean hasRoom() {
        return quotas.stream().allMatch(OpenSockets::hasRoom);
    }

    private final class Logic extends GraphStageLogic {
        private final AsyncCallback<Done> onAcceptable = createAsyncCallback(done -> tryPull(in));

        Logic() {
            super(shape);
            setHandler(in, new AbstractInHandler() {
                @Override
                public void onPush() {
                    push(out, grab(in));
                }
            });
            setHandler(out, new AbstractOutHandler() {
                @Override
                public void onPull() {
                    var unused = port.thenAccept(channel -> gate.whenAcceptable(
                            channel, AcceptStage.this::hasRoom, () -> onAcceptable.invoke(Done.done())));
                }
            });
        }
    }
}
