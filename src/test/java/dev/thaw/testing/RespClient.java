package dev.thaw.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import dev.thaw.resp.RespWriter;
import java.io.BufferedInputStream;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The plainest client there can be, on loopback. A reply that does not come fails the test in time. */
public final class RespClient implements Caller, AutoCloseable {
    private static final int TIMEOUT_MILLIS = 30_000;

    private final Socket socket;
    private final InputStream in;

    public RespClient(int port) {
        this(Unchecked.get(() -> new Socket(InetAddress.getLoopbackAddress(), port)));
    }

    /** Requests are read as replies are, so this can play a server too. */
    public RespClient(Socket socket) {
        this.socket = socket;
        Unchecked.run(() -> socket.setSoTimeout(TIMEOUT_MILLIS));
        Unchecked.run(() -> socket.setTcpNoDelay(true));
        in = new BufferedInputStream(Unchecked.get(socket::getInputStream));
    }

    public static Bytes encode(List<Bytes> words) {
        RespWriter writer = new RespWriter();
        writer.bulks(words);
        ByteBuffer bytes = writer.drain();
        return Bytes.wrap(bytes.array(), bytes.arrayOffset(), bytes.limit());
    }

    /** Lines, quoted as for redis-cli, as the Latin-1 of their requests. */
    public static String encode(String... lines) {
        return Stream.of(lines)
                .map(line -> encode(Words.split(Bytes.of(line)).orElseThrow()).latin1())
                .collect(Collectors.joining());
    }

    @Override
    public void send(List<Bytes> words) {
        sendRaw(encode(words).latin1());
    }

    public void sendRaw(String latin1) {
        Unchecked.run(() -> socket.getOutputStream().write(latin1.getBytes(ISO_8859_1)));
    }

    public void endInput() {
        Unchecked.run(socket::shutdownOutput);
    }

    @Override
    public Reply receive() {
        return Unchecked.get(() -> Reply.read(in));
    }

    /** A snapshot as a primary sends it, with no line break after it. */
    public Bytes receiveSnapshot() {
        return Unchecked.get(() -> Bytes.wrap(
                in.readNBytes(Integer.parseInt(Reply.readLine(in).latin1().substring(1)))));
    }

    /** All that comes until the server closes the connection. */
    public String receiveRest() {
        return new String(Unchecked.get(in::readAllBytes), ISO_8859_1);
    }

    @Override
    public void close() {
        Unchecked.run(socket::close);
    }
}
