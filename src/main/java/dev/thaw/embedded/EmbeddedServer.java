package dev.thaw.embedded;

import dev.thaw.config.Address;
import dev.thaw.server.Server;
import dev.thaw.server.actor.ServerException;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/** A server in an application's JVM, with the ways into it. */
public record EmbeddedServer(Server server, LocalCalls calls, Access access) {
    public Address address() {
        return new Address(server.host(), server.port());
    }

    public URI uri() {
        return access.uri(server.host(), server.port());
    }

    /** Runs a command on a connection of its own, so that it never lands in the application's open transaction. */
    @Nullable
    Object run(String command, Object... arguments) throws ServerException {
        LocalCalls once = new LocalCalls(server);
        try {
            return once.call(LocalCalls.wordsOf(command, arguments));
        } finally {
            once.restart();
        }
    }

    /** A field of INFO, or nothing if it has none of that name. */
    String info(String section, String field) throws ServerException {
        return String.valueOf(run("INFO", section))
                .lines()
                .filter(line -> line.startsWith(field + ":"))
                .map(line -> line.substring(field.length() + 1))
                .findAny()
                .orElse("");
    }

    /** Returns once this replica has all that its primary has now. */
    void awaitSyncWith(EmbeddedServer primary) throws ServerException {
        long offset = Long.parseLong(primary.info("replication", "master_repl_offset"));
        Await.until(
                "the replica " + address() + " to follow " + primary.address(),
                () -> info("replication", "master_link_status").equals("up")
                        && info("replication", "master_replid").equals(primary.info("replication", "master_replid"))
                        && Long.parseLong(info("replication", "master_repl_offset")) >= offset);
    }
}
