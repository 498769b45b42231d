package dev.thaw.command;

import dev.thaw.keyspace.Database;
import dev.thaw.resp.Protocol;
import dev.thaw.resp.RespWriter;

/** The server's side of one connection. */
public final class Client {
    private final long id;
    private final Connection connection;
    private final RespWriter writer = new RespWriter();
    private final Backlog backlog = new Backlog();
    private final ClientLabels labels = new ClientLabels();
    private Database db;
    private boolean closing;

    Client(long id, Connection connection, Database db) {
        this.id = id;
        this.connection = connection;
        this.db = db;
    }

    public long id() {
        return id;
    }

    public Connection connection() {
        return connection;
    }

    public ClientLabels labels() {
        return labels;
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

    public void switchTo(Protocol protocol) {
        writer.switchTo(protocol);
    }

    /** Runs nothing more for this client, and closes its connection once its replies have gone. */
    public void closeAfterReply() {
        closing = true;
    }

    boolean isClosing() {
        return closing;
    }

    RespWriter writer() {
        return writer;
    }

    Backlog backlog() {
        return backlog;
    }
}
