package dev.thaw;

import dev.thaw.embedded.VersionClash;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.server.actor.ServerException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns what goes wrong behind the API into a {@link ThawException}. */
final class Failures {
    interface Action {
        void run() throws ServerException;
    }

    interface Query<T> {
        T get() throws ServerException, SnapshotException;
    }

    interface Exchange {
        @Nullable
        Object reply() throws ServerException;
    }

    private Failures() {}

    /** An error reply is thrown word for word. */
    static @Nullable Object reply(Exchange exchange) {
        try {
            return exchange.reply();
        } catch (ServerException failure) {
            throw new ThawException(String.valueOf(failure.getMessage()), failure);
        }
    }

    static void run(Action action) {
        try {
            action.run();
        } catch (ServerException failure) {
            throw new ThawException(failure);
        }
    }

    /** Takes an action on each of some servers, even if it fails on one. */
    static void runOnAll(List<Thaw> servers, Consumer<Thaw> action) {
        if (!servers.isEmpty()) {
            try {
                action.accept(servers.get(0));
            } finally {
                runOnAll(servers.subList(1, servers.size()), action);
            }
        }
    }

    static <T> T get(Query<T> query) {
        try {
            return query.get();
        } catch (ServerException | SnapshotException failure) {
            throw new ThawException(failure);
        }
    }

    /** As {@link #get}, for the first use of libraries, where a clash of versions shows. */
    static <T> T open(Query<T> opening) {
        try {
            return opening.get();
        } catch (ServerException failure) {
            throw failure.isCrash() ? explained(failure, new ThawException(failure)) : new ThawException(failure);
        } catch (SnapshotException failure) {
            throw new ThawException(failure);
        } catch (IllegalArgumentException misuse) {
            throw misuse;
        } catch (RuntimeException failure) {
            throw explained(failure, failure);
        } catch (LinkageError failure) {
            throw new ThawException(VersionClash.behind(failure).orElseThrow(), failure);
        }
    }

    private static RuntimeException explained(Exception failure, RuntimeException otherwise) {
        return VersionClash.behind(failure)
                .<RuntimeException>map(clash -> new ThawException(clash, failure))
                .orElse(otherwise);
    }
}
