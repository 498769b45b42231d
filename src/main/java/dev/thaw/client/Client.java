package dev.thaw.client;

import dev.thaw.acl.User;
import dev.thaw.keyspace.Database;
import dev.thaw.resp.Protocol;
import dev.thaw.resp.RespWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The server's side of one connection. */
public final class Client {
    /** The states that a client can be in, any number at once. */
    public enum Flag {
        MONITOR('O'),
        REPLICA('S'),
        PRIMARY('M'),
        SUBSCRIBED('P'),
        BLOCKED('b'),
        TRACKING('t'),
        WATCH_BROKEN('d'),
        CLOSING('c'),
        NO_EVICT('e'),
        NO_TOUCH('T'),
        /** Has sent READONLY, and so takes a replica's answers in a cluster. */
        READS_REPLICA('r'),
        /** Carries the calls of the application that embeds the server, and has no socket. */
        LOCAL('U');

        private final char letter;

        Flag(char letter) {
            this.letter = letter;
        }

        /** As CLIENT LIST shows it. */
        public char letter() {
            return letter;
        }
    }

    /** What CLIENT REPLY sets. Pushed messages get through in every mode. */
    public enum Replies {
        ON,
        OFF,
        SKIP,
        SKIPPING
    }

    private final long id;
    private final Connection connection;
    private final long connectedAt;
    private final RespWriter writer;
    private final PendingRequests pendingRequests = new PendingRequests();
    private final ClientLabels labels = new ClientLabels();
    private final Transaction transaction = new Transaction();
    private final Set<Flag> flags = EnumSet.noneOf(Flag.class);
    private Database db;
    private @Nullable User user;
    private boolean authenticated;
    private boolean trusted;
    private boolean aborted;
    private OptionalLong laggingSince = OptionalLong.empty();
    private long countedBytes;
    private long withheldBytes;
    private long writtenUpTo = -1;
    private Replies replies = Replies.ON;
    private long activeAt;
    private @Nullable String lastCommand;

    Client(long id, Connection connection, Database db, long nanos, RespWriter writer) {
        this.writer = writer;
        this.id = id;
        this.connection = connection;
        this.db = db;
        this.connectedAt = nanos;
        this.activeAt = nanos;
    }

    /** A client that is on no list and has no socket, to run the commands of an AOF or a script. */
    public static Client fake(Database db) {
        InetSocketAddress nowhere = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
        return new Client(-1, new Connection(nowhere, nowhere, () -> {}), db, 0, new RespWriter());
    }

    public long id() {
        return id;
    }

    public boolean isFake() {
        return id < 0;
    }

    /** The client's ACL user. Null for the superuser: the embedding application, the AOF and the primary. */
    public @Nullable User user() {
        return user;
    }

    public String userName() {
        return user == null ? "(superuser)" : user.name();
    }

    public boolean isAuthenticated() {
        return authenticated;
    }

    public void logIn(User user, boolean authenticated) {
        this.user = user;
        this.authenticated = authenticated;
        this.trusted = false;
    }

    /** Lets the client run anything, as no user. Its commands have been allowed and run elsewhere already. */
    public void trust() {
        this.user = null;
        this.authenticated = true;
        this.trusted = true;
    }

    /** Lets the client run anything, as no user, though within the server's limits. */
    public void logInAsSuperuser() {
        this.user = null;
        this.authenticated = true;
    }

    /** Takes on the user of another client, or its trust. */
    public void actAs(Client other) {
        this.user = other.user;
        this.authenticated = true;
        this.trusted = other.trusted;
    }

    /** Whether the client is a replica or the primary. */
    public boolean isLink() {
        return is(Flag.REPLICA) || is(Flag.PRIMARY);
    }

    /** The client's class, as CLIENT LIST and client-output-buffer-limit name it. */
    public String type() {
        return is(Flag.PRIMARY) ? "master" : is(Flag.REPLICA) ? "slave" : is(Flag.SUBSCRIBED) ? "pubsub" : "normal";
    }

    public long inputBytes() {
        return connection.unparsedBytes() + pendingRequests.weight() + transaction.weight();
    }

    public long outputBytes() {
        return writer.size() + withheldBytes + connection.unsentBytes();
    }

    /** Counts the part of the replication stream that is held back for a replica during its full sync. */
    public void addWithheldBytes(long count) {
        withheldBytes += count;
    }

    /** The replication offset after its last write, or -1 before its first. */
    public long writtenUpTo() {
        return writtenUpTo;
    }

    public void setWrittenUpTo(long offset) {
        writtenUpTo = offset;
    }

    /** Whether its commands have been allowed and run elsewhere already, and so must run here whatever the limits. */
    public boolean isTrusted() {
        return trusted;
    }

    /** What counts against maxmemory-clients. Replication links have limits of their own, and count as 0. */
    public long bufferedBytes() {
        return isLink() ? 0 : inputBytes() + outputBytes();
    }

    /** How much {@link #bufferedBytes} has grown since this was last called. */
    long recountBuffers() {
        long before = countedBytes;
        countedBytes = bufferedBytes();
        return countedBytes - before;
    }

    Duration timeLagging(boolean lagsNow, long nanos) {
        laggingSince = lagsNow ? OptionalLong.of(laggingSince.orElse(nanos)) : OptionalLong.empty();
        return Duration.ofNanos(nanos - laggingSince.orElse(nanos));
    }

    public Connection connection() {
        return connection;
    }

    public ClientLabels labels() {
        return labels;
    }

    public Transaction transaction() {
        return transaction;
    }

    public RespWriter writer() {
        return writer;
    }

    public PendingRequests pendingRequests() {
        return pendingRequests;
    }

    public Database db() {
        return db;
    }

    public void select(Database db) {
        this.db = db;
    }

    public Protocol protocol() {
        return writer.protocol();
    }

    public boolean is(Flag mark) {
        return flags.contains(mark);
    }

    public void set(Flag mark, boolean on) {
        if (on) {
            flags.add(mark);
        } else {
            flags.remove(mark);
        }
    }

    /** Runs nothing more for this client, and closes its connection once its replies have gone. */
    public void closeAfterReply() {
        set(Flag.CLOSING, true);
    }

    public boolean isClosing() {
        return is(Flag.CLOSING);
    }

    /** Runs nothing more for this client, and ends its connection with none of the replies that have yet to go. */
    void abort() {
        closeAfterReply();
        aborted = true;
    }

    boolean isAborted() {
        return aborted;
    }

    /** Frees what a client that has been cut off holds, without waiting for the last reference to it to go. */
    void dropBuffers() {
        writer.truncate(0);
        pendingRequests.clear();
        transaction.end();
    }

    public boolean canRun() {
        return !isClosing() && !is(Flag.BLOCKED);
    }

    public Replies replies() {
        return replies;
    }

    public void setReplies(Replies replies) {
        this.replies = replies;
    }

    /** Takes back the reply that starts at this size of the writer, if the client does not want it. */
    void finishReply(long start) {
        if (replies != Replies.ON && !is(Flag.BLOCKED)) {
            writer.truncate(start);
            replies = replies == Replies.SKIP ? Replies.SKIPPING : replies == Replies.SKIPPING ? Replies.ON : replies;
        }
    }

    public void noteCommand(@Nullable String name, long nanos) {
        lastCommand = name;
        activeAt = nanos;
    }

    public void noteActivity(long nanos) {
        activeAt = nanos;
    }

    /** The name of the client's last command. Empty if it has sent none, or the last was unknown. */
    public Optional<String> lastCommand() {
        return Optional.ofNullable(lastCommand);
    }

    public Duration age(long nanos) {
        return Duration.ofNanos(nanos - connectedAt);
    }

    public Duration idleTime(long nanos) {
        return Duration.ofNanos(nanos - activeAt);
    }
}
