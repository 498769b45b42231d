package dev.thaw.server.replica;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.thaw.acl.Users;
import dev.thaw.bytes.Bytes;
import dev.thaw.cluster.node.PeerLink;
import dev.thaw.config.Address;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.config.Settings;
import dev.thaw.resp.Request;
import dev.thaw.resp.RespWriter;
import dev.thaw.server.actor.Actors;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Supplier;
import org.apache.pekko.util.ByteString;
import org.apache.pekko.util.ByteStringBuilder;
import org.jspecify.annotations.Nullable;

/** Opens the links from a node of a cluster to the client ports of others, as a replica's link is opened. */
public record PeerLinks(Actors actors, Runnable wakeUp) implements PeerLink.Connector {
    @Override
    public PeerLink connect(Address peer, Settings settings) {
        Link link = new Link(wakeUp);
        String user = settings.get(ReplicationDirectives.MASTERUSER);
        String password = settings.get(ReplicationDirectives.MASTERAUTH);
        if (!password.isEmpty()) {
            link.send(Request.wordsOf("AUTH", user.isEmpty() ? Users.DEFAULT : user, password));
        }
        link.open(() -> new TcpTransport(actors).connect(peer, settings, link::onEvent));
        return link;
    }

    /** The keyspace's thread sends, and the stream's threads report. */
    private static final class Link implements PeerLink {
        private static final int MAX_LINE = 512;

        private final Runnable wakeUp;
        private final RespWriter unwritten = new RespWriter();
        private final Queue<Long> unansweredSizes = new ArrayDeque<>();
        private final StringBuilder line = new StringBuilder();
        private Transport.@Nullable Channel channel;
        private boolean isWritable;
        private long unansweredBytes;
        private Optional<String> failure = Optional.empty();

        Link(Runnable wakeUp) {
            this.wakeUp = wakeUp;
        }

        synchronized void open(Supplier<Transport.Channel> connection) {
            channel = connection.get();
        }

        @Override
        public synchronized void send(List<Bytes> words) {
            if (failure.isEmpty()) {
                long before = unwritten.size();
                unwritten.request(words);
                unansweredSizes.add(unwritten.size() - before);
                unansweredBytes += unwritten.size() - before;
                write();
            }
        }

        @Override
        public synchronized long unansweredBytes() {
            return unansweredBytes;
        }

        @Override
        public synchronized Optional<String> failure() {
            return failure;
        }

        @Override
        public void close() {
            fail("it was closed");
        }

        synchronized void onEvent(Transport.Event event) {
            if (event instanceof Transport.Closed closed) {
                fail(closed.reason().replace("the primary", "the node"));
            } else if (event instanceof Transport.Received received) {
                received.bytes().decodeString(ISO_8859_1).chars().forEach(this::take);
            } else {
                isWritable = true;
                write();
            }
            if (!(event instanceof Transport.Written)) {
                wakeUp.run();
                if (failure.isEmpty()) {
                    requireNonNull(channel).read();
                }
            }
        }

        private void take(int character) {
            if (character != '\n') {
                line.append(line.length() < MAX_LINE && character != '\r' ? Character.toString(character) : "");
            } else if (line.toString().matches("[+:].*") && !unansweredSizes.isEmpty()) {
                unansweredBytes -= unansweredSizes.remove();
                line.setLength(0);
            } else {
                fail(line.toString().replaceFirst("^-", ""));
            }
        }

        private void write() {
            if (isWritable && failure.isEmpty() && unwritten.size() > 0) {
                ByteStringBuilder bytes = ByteString.createBuilder();
                unwritten.drainTo(chunk -> bytes.append(ByteString.fromArrayUnsafe(
                        chunk.array(), chunk.arrayOffset() + chunk.position(), chunk.remaining())));
                isWritable = false;
                requireNonNull(channel).write(bytes.result());
            }
        }

        private synchronized void fail(String reason) {
            if (failure.isEmpty()) {
                failure = Optional.of(reason);
                unwritten.truncate(0);
                requireNonNull(channel).close();
            }
        }
    }
}
