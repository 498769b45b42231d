package dev.thaw.family.data.generic;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.CommandException;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.resp.RespWriter;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A connection to the server that MIGRATE sends to. Each wait has the timeout, which a plain socket's writes lack. */
final class MigrateConnection implements AutoCloseable {
    private static final int MAX_LINE = 1024;
    // A channel copies all that it is offered out of the heap, however little of it the socket takes.
    private static final int MAX_WRITE = 64 * 1024;

    private final long timeoutMillis;
    private final MemoryBudget budget;
    private final List<Closeable> resources = new ArrayList<>();
    private final SocketChannel channel;
    private final SelectionKey readiness;
    private final ByteBuffer input = ByteBuffer.allocate(MAX_LINE).limit(0);

    MigrateConnection(Bytes host, Bytes port, long timeoutMillis, MemoryBudget budget) {
        this.budget = budget;
        this.timeoutMillis = timeoutMillis;
        try {
            channel = SocketChannel.open();
            resources.add(channel);
            Selector selector = Selector.open();
            resources.add(selector);
            readiness = channel.configureBlocking(false).register(selector, 0);
            channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
            channel.connect(new InetSocketAddress(host.text(), Integer.parseInt(port.text())));
            while (!channel.finishConnect()) {
                await(SelectionKey.OP_CONNECT);
            }
        } catch (IOException | IllegalArgumentException failure) {
            close();
            throw failed("connecting to the client");
        }
    }

    /** Sends a request, and fails unless it succeeds. */
    void require(List<Bytes> words) {
        send(words);
        readRefusal().ifPresent(refusal -> {
            throw refusal;
        });
    }

    void send(List<Bytes> words) {
        budget.reserve(RespWriter.costOfRequest(words));
        RespWriter request = new RespWriter();
        request.request(words);
        request.drainTo(this::write);
    }

    private void write(ByteBuffer bytes) {
        try {
            while (bytes.hasRemaining()) {
                int written = channel.write(bytes.slice(bytes.position(), Math.min(bytes.remaining(), MAX_WRITE)));
                bytes.position(bytes.position() + written);
                if (written == 0) {
                    await(SelectionKey.OP_WRITE);
                }
            }
        } catch (IOException failure) {
            throw failed("writing to target instance");
        }
    }

    /** Reads one reply. Anything but a status is a refusal. */
    Optional<CommandException> readRefusal() {
        StringBuilder line = new StringBuilder();
        try {
            for (char next = readChar(); next != '\n' && line.length() < MAX_LINE; next = readChar()) {
                line.append(next);
            }
        } catch (IOException failure) {
            throw failed("reading to target instance");
        }
        return line.indexOf("+") == 0
                ? Optional.empty()
                : Optional.of(CommandException.of("Target instance replied with error: "
                        + line.toString().replaceFirst("^-", "").strip()));
    }

    @Override
    public void close() {
        for (Closeable resource : resources) {
            try {
                resource.close();
            } catch (IOException ignored) {
                // Every reply that matters has been read.
            }
        }
    }

    private char readChar() throws IOException {
        while (!input.hasRemaining()) {
            await(SelectionKey.OP_READ);
            if (channel.read(input.clear()) < 0) {
                throw new EOFException();
            }
            input.flip();
        }
        return (char) (input.get() & 0xFF);
    }

    private void await(int operation) throws IOException {
        if (readiness.interestOps(operation).selector().select(key -> {}, timeoutMillis) == 0) {
            throw new SocketTimeoutException();
        }
    }

    private static CommandException failed(String doing) {
        return CommandException.withCode("IOERR", "error or timeout " + doing);
    }
}
