package dev.thaw.command;

import dev.thaw.config.ClusterDirectives;
import dev.thaw.config.Directives;
import dev.thaw.config.Setting;
import dev.thaw.keyspace.Database;
import dev.thaw.resp.ReplyWriter;
import java.util.function.BooleanSupplier;

/**
 * One run of a command: its arguments, its database and where its reply goes. This is all that a data command can
 * reach.
 */
public interface Call {
    Arguments args();

    ReplyWriter reply();

    /** The database that the client has selected. */
    Database db();

    /** The database with this number. Throws Redis's error if that is out of range. */
    Database database(int index);

    <T> T setting(Setting<T> setting);

    /**
     * Gives a command to propagate to the AOF and replicas in place of the request, for one that would not replay the
     * same. The parts are as for {@link Request#wordsOf}.
     */
    void propagateAs(Object... parts);

    /** Replies with an error and lets the handler go on, for a command that takes effect in part. Others throw. */
    void replyWithError(CommandException error);

    /** As {@link #serveOrBlock(Wait, BooleanSupplier)}, with a reply of its own for when the wait is given up. */
    void serveOrBlock(Wait wait, BooleanSupplier attempt, Runnable giveUp);

    /** Whether a transaction, a script or a replay runs the command, in which case it cannot block. */
    boolean nested();

    /** Whether the command comes from the AOF or a primary, and so must run whatever the limits. */
    boolean isTrusted();

    /** Whether the client has no socket, as that of a script or of the AOF. */
    boolean isFake();

    boolean isReplica();

    /** Whether the ACL lets the client read every key, as SORT's patterns need. */
    boolean mayReadAnyKey();

    /** Whether {@code redis-version} asks for the replies that have changed since Redis 7.4. */
    default boolean followsRedis8() {
        return setting(Directives.REDIS_VERSION).isAtLeast(8, 0);
    }

    default boolean isInCluster() {
        return setting(ClusterDirectives.ENABLED);
    }

    default Command command() {
        return args().command();
    }

    /**
     * Makes an attempt now, and if that fails again whenever one of the keys changes. An attempt either replies and
     * returns true, or does neither.
     */
    default void serveOrBlock(Wait wait, BooleanSupplier attempt) {
        serveOrBlock(wait, attempt, reply()::nilArray);
    }
}
