package dev.thaw.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Connection;
import dev.thaw.resp.Request;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;

/** The client's end of a {@link Connection} that has no socket. */
public final class Session implements Caller {
    private final Connection connection;
    private final Consumer<List<Request>> input;
    private final Queue<Reply> replies = new ArrayDeque<>();

    public Session(Connection connection, Consumer<List<Request>> input) {
        this.connection = connection;
        this.input = input;
    }

    public Connection connection() {
        return connection;
    }

    @Override
    public void send(List<Bytes> words) {
        input.accept(List.of(new Request(words)));
    }

    @Override
    public Reply receive() {
        collect();
        assertThat(replies).as("replies").isNotEmpty();
        return replies.remove();
    }

    public void expectNothing() {
        collect();
        assertThat(replies).isEmpty();
    }

    /** All that has been sent since the last look, whatever its form. */
    public Bytes receiveRaw() {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (ByteBuffer bytes = connection.take(); bytes != null; bytes = connection.take()) {
            connection.sent(bytes.remaining());
            all.write(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
        }
        return Bytes.wrap(all.toByteArray());
    }

    private void collect() {
        ByteArrayInputStream in = new ByteArrayInputStream(receiveRaw().toSharedArray());
        while (in.available() > 0) {
            replies.add(Unchecked.get(() -> Reply.read(in)));
        }
    }
}
