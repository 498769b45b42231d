package dev.thaw.benchmark;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.thaw.testing.Unchecked;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;

/** Answers every request with the same 32 bytes, given {@code --port N}. Its rate shows what the generator can reach. */
public final class IdleServer {
    private static final String REPLY = "$32\r\n" + Workload.VALUE + "\r\n";
    private static final int INPUT_BYTES = 1 << 14;

    private final ByteBuffer input = ByteBuffer.allocateDirect(INPUT_BYTES);
    private final ByteBuffer replies = ByteBuffer.allocateDirect(INPUT_BYTES * REPLY.length())
            .put(REPLY.repeat(INPUT_BYTES).getBytes(ISO_8859_1));

    private IdleServer() {}

    public static void main(String[] flags) throws IOException {
        IdleServer server = new IdleServer();
        try (Selector selector = Selector.open();
                ServerSocketChannel listener = ServerSocketChannel.open()) {
            listener.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(flags[1])), 511);
            listener.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
            while (listener.isOpen()) {
                selector.select(key -> Unchecked.run(() -> {
                    if (key.isAcceptable()) {
                        listener.accept()
                                .setOption(StandardSocketOptions.TCP_NODELAY, true)
                                .configureBlocking(false)
                                .register(selector, SelectionKey.OP_READ);
                    } else {
                        server.answer((SocketChannel) key.channel());
                    }
                }));
            }
        }
    }

    /** No key holds an asterisk, so each one begins a request. */
    private void answer(SocketChannel channel) throws IOException {
        if (channel.read(input.clear()) < 0) {
            channel.close();
            return;
        }
        int requests = 0;
        for (int i = 0; i < input.position(); i++) {
            requests += input.get(i) == '*' ? 1 : 0;
        }
        replies.clear().limit(requests * REPLY.length());
        while (replies.hasRemaining()) {
            channel.write(replies);
        }
    }
}
