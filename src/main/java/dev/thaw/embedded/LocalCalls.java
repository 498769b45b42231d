package dev.thaw.embedded;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Connection;
import dev.thaw.resp.ReplyReader;
import dev.thaw.resp.Request;
import dev.thaw.server.Server;
import dev.thaw.server.actor.ServerException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Runs an application's commands on its server, with no socket. Calls that follow one another share a connection, so
 * that SELECT and MULTI carry over. One that comes while another is waiting gets its own.
 */
public final class LocalCalls {
    private static final Pattern NEEDS_A_CLIENT =
            Pattern.compile("([PS]?(UN)?SUBSCRIBE|MONITOR|P?SYNC|REPLCONF|HELLO|RESET|CLIENT REPLY) .*");
    private static final long CLOSE_CHECK_MILLIS = 100;

    private final Server server;
    private final AtomicReference<@Nullable Session> idle = new AtomicReference<>();

    public LocalCalls(Server server) {
        this.server = server;
    }

    /** The words of a request, each of which is a {@code byte[]} or stands for its text. */
    public static List<Bytes> wordsOf(String command, Object... arguments) {
        List<Bytes> words = new ArrayList<>(List.of(Bytes.of(command)));
        for (Object argument : arguments) {
            words.add(argument instanceof byte[] bytes ? Bytes.wrap(bytes.clone()) : Bytes.of(argument.toString()));
        }
        return words;
    }

    /** The reply, as {@link ReplyReader} gives it. An error anywhere in it is thrown. */
    public @Nullable Object call(List<Bytes> words) throws ServerException {
        String title = words.stream()
                .limit(2)
                .map(word -> word.slice(0, Math.min(16, word.length())).latin1() + " ")
                .collect(Collectors.joining());
        if (NEEDS_A_CLIENT.matcher(title.toUpperCase(Locale.ROOT)).matches()) {
            throw new ServerException(words.get(0) + " changes how a connection is answered; send it from a client.");
        }
        Session session = idle.getAndSet(null);
        if (session == null || session.connection.state() != Connection.State.OPEN) {
            session = new Session();
        }
        Object reply = session.exchange(new Request(words));
        if (!idle.compareAndSet(null, session)) {
            session.end();
        }
        throwAnyError(reply);
        return reply;
    }

    /** Has the next call start on a new connection. */
    public void restart() throws ServerException {
        Session session = idle.getAndSet(null);
        if (session != null) {
            session.end();
        }
    }

    private static void throwAnyError(@Nullable Object reply) throws ServerException {
        if (reply instanceof ReplyReader.ErrorReply error) {
            throw new ServerException(error.text());
        }
        if (reply instanceof Collection<?> items) {
            for (Object item : items) {
                throwAnyError(item);
            }
        }
    }

    /** A connection, whose outbox is read as a stream. */
    private final class Session extends InputStream {
        private final Semaphore wakeUps = new Semaphore(0);
        private final Connection connection;
        private ByteBuffer chunk = ByteBuffer.allocate(0);

        Session() throws ServerException {
            InetSocketAddress nowhere = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
            Connection opened = new Connection(nowhere, nowhere, wakeUps::release);
            server.control(control -> control.connectLocal(opened));
            connection = opened;
        }

        @Nullable
        Object exchange(Request request) throws ServerException {
            server.control(control -> control.receive(connection, request));
            try {
                return new ReplyReader(this).next();
            } catch (InterruptedIOException interrupted) {
                end();
                throw new ServerException(
                        "The thread was interrupted while it waited for the reply to " + request.name() + ".");
            } catch (IOException cut) {
                throw new ServerException(
                        "The server ended the connection before it had answered " + request.name() + ".");
            }
        }

        void end() throws ServerException {
            server.control(control -> control.disconnect(connection));
        }

        @Override
        public int read() throws IOException {
            return awaitBytes() ? Byte.toUnsignedInt(chunk.get()) : -1;
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            if (!awaitBytes()) {
                return -1;
            }
            int count = Math.min(length, chunk.remaining());
            chunk.get(target, offset, count);
            return count;
        }

        private boolean awaitBytes() throws InterruptedIOException {
            while (!chunk.hasRemaining()) {
                wakeUps.drainPermits();
                boolean hasEnded = connection.state() != Connection.State.OPEN || server.isClosed();
                ByteBuffer next = connection.take();
                if (next != null) {
                    connection.sent(next.remaining());
                    chunk = next;
                } else if (hasEnded) {
                    return false;
                } else {
                    awaitWakeUp();
                }
            }
            return true;
        }

        private void awaitWakeUp() throws InterruptedIOException {
            try {
                var unused = wakeUps.tryAcquire(CLOSE_CHECK_MILLIS, TimeUnit.MILLISECONDS);
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException();
            }
        }
    }
}
