package dev.thaw.stress;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.thaw.testing.Reply;
import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.Unchecked;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.List;

/** A connection that streams both ways, and tells being cut off, which is allowed, from a server that hangs. */
final class Wire implements AutoCloseable {
    private static final int PATIENCE_MILLIS = 120_000;
    private static final int BUFFER = 64 * 1024;

    static final class CutOff extends RuntimeException {
        private static final long serialVersionUID = 1;

        CutOff(IOException cause) {
            super(cause);
        }
    }

    private interface Transfer<T> {
        T run() throws IOException;
    }

    private final Socket socket;
    private final InputStream in;
    private final OutputStream out;

    Wire(ServerProcess server) {
        socket = transfer(() -> {
            // The port of a server that has gone may belong to another program by now.
            if (!server.process().isAlive()) {
                throw new IOException("The server has exited.");
            }
            return new Socket(InetAddress.getLoopbackAddress(), server.port());
        });
        Unchecked.run(() -> socket.setSoTimeout(PATIENCE_MILLIS));
        in = new BufferedInputStream(transfer(socket::getInputStream), BUFFER);
        out = new BufferedOutputStream(transfer(socket::getOutputStream), BUFFER);
    }

    void send(List<Request> pipeline) {
        transfer(() -> {
            for (Request request : pipeline) {
                writeLine("*" + request.length());
                for (int i = 0; i < request.length(); i++) {
                    String word = request.word().apply(i);
                    writeLine("$" + word.length());
                    writeLine(word);
                }
            }
            out.flush();
            return true;
        });
    }

    Answer skim() {
        return transfer(() -> Answer.skim(in));
    }

    /** Returns the answer to the last request. */
    Answer skim(List<Request> pipeline) {
        send(pipeline);
        for (int i = 1; i < pipeline.size(); i++) {
            skim();
        }
        return skim();
    }

    /** For a reply that the test can hold. It may be an error. */
    Reply call(Request request) {
        send(List.of(request));
        return transfer(() -> Reply.read(in));
    }

    Reply call(String line, Object... more) {
        return call(Request.of(line, more));
    }

    /** Throws away whatever has arrived. */
    void drain() {
        transfer(() -> in.skip(in.available()));
    }

    private void writeLine(String text) throws IOException {
        out.write(text.getBytes(ISO_8859_1));
        out.write('\r');
        out.write('\n');
    }

    private static <T> T transfer(Transfer<T> transfer) {
        try {
            return transfer.run();
        } catch (SocketTimeoutException silence) {
            throw new AssertionError("The server neither answers nor closes the connection.", silence);
        } catch (IOException cut) {
            throw new CutOff(cut);
        }
    }

    @Override
    public void close() {
        Unchecked.run(socket::close);
    }
}
