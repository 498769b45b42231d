package dev.thaw.replication;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The snapshot file of a full sync, which several replicas may share. It may still be being written. */
final class FullSyncSnapshot {
    private static final Logger LOG = LoggerFactory.getLogger(FullSyncSnapshot.class);

    private final CompletableFuture<FileChannel> outcome;

    FullSyncSnapshot(CompletableFuture<FileChannel> outcome) {
        this.outcome = outcome;
    }

    /** Whether writing the file has finished or failed. */
    boolean isReady() {
        return outcome.isDone();
    }

    FileChannel file() throws IOException {
        try {
            return outcome.join();
        } catch (CompletionException failure) {
            throw new IOException(requireNonNull(failure.getCause()).getMessage(), failure);
        }
    }

    void close() {
        try {
            file().close();
        } catch (IOException failure) {
            LOG.debug("There was no snapshot to close.", failure);
        }
    }
}
