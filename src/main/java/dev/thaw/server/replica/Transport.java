package dev.thaw.server.replica;

import dev.thaw.config.Address;
import dev.thaw.config.Settings;
import java.net.InetSocketAddress;
import java.util.function.Consumer;
import org.apache.pekko.util.ByteString;

/** How a link reaches its primary. No method blocks: results come as events, on any thread. */
interface Transport {
    sealed interface Event {}

    record Connected(InetSocketAddress remote, InetSocketAddress local) implements Event {}

    record Received(ByteString bytes) implements Event {}

    record Written() implements Event {}

    /** The reason completes the log line that says that the link is down. */
    record Closed(String reason) implements Event {}

    /** One connection. It may be read and written once it is {@link Connected}, and closed at any time. */
    interface Channel {
        /** Asks for one {@link Received} or {@link Closed}. Until it is asked, the primary is held back. */
        void read();

        /** {@link Written} follows once there is room for more. */
        void write(ByteString bytes);

        void close();
    }

    /** The first event is {@link Connected} or {@link Closed}. */
    Channel connect(Address primary, Settings settings, Consumer<Event> events);
}
