package dev.thaw.server.replica;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/** The transfer of one snapshot. It is over once the last byte has come and the loader has finished, in either order. */
final class FullSync {
    private final SnapshotPipe pipe;
    private final Consumer<InputStream> startLoader;
    private final ValkeyDetector valkey;
    private @Nullable SnapshotFraming framing;
    private boolean loading;
    private Optional<String> interruption = Optional.empty();

    FullSync(SnapshotPipe pipe, ValkeyDetector valkey, Consumer<InputStream> startLoader) {
        this.valkey = valkey;
        this.pipe = pipe;
        this.startLoader = startLoader;
    }

    /** Passes the snapshot's bytes to the loader, and leaves in the input any that follow them. */
    void consume(LinkInput input) throws IOException {
        if (framing == null) {
            Optional<String> header = input.nextLine();
            if (header.isEmpty()) {
                return;
            }
            framing = SnapshotFraming.of(header.get());
            startLoader.accept(pipe);
            loading = true;
        }
        ByteString piece = framing.take(input);
        valkey.noteSnapshot(piece);
        if (loading) {
            pipe.add(piece);
        }
        if (framing.isComplete()) {
            pipe.end();
        }
    }

    boolean wantsInput() {
        return interruption.isEmpty() && !hasArrived() && (!loading || pipe.hasRoom());
    }

    boolean isLoading() {
        return loading;
    }

    void loaderFinished() {
        loading = false;
    }

    boolean isComplete() {
        return hasArrived() && !loading;
    }

    /** No more will come. A loader that is waiting for more fails with this reason. */
    void interrupt(String reason) {
        interruption = interruption.or(() -> Optional.of(reason));
        pipe.fail(reason);
    }

    Optional<String> interruption() {
        return interruption;
    }

    private boolean hasArrived() {
        return framing != null && framing.isComplete();
    }
}
