package dev.thaw.tools;

import dev.thaw.rdb.Entry;
import dev.thaw.value.Deadline;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;

/** Takes every time to live away, and says if that brings back what the snapshot's own server no longer showed. */
final class ExpiryRemoval extends ForwardingSink {
    private final Consumer<String> notices;
    private long takenAt;
    private long revived;

    ExpiryRemoval(Consumer<String> notices, EntrySink next) {
        super(next);
        this.notices = notices;
    }

    @Override
    public void begin(Optional<Instant> time) {
        takenAt = time.orElse(Instant.EPOCH).toEpochMilli();
        super.begin(time);
    }

    @Override
    public void key(Entry entry) throws IOException, ToolException {
        super.key(Entries.withDeadlines(entry, deadline -> {
            revived += Deadline.hasPassed(deadline, takenAt) ? 1 : 0;
            return Deadline.NONE;
        }));
    }

    @Override
    public void finish() throws IOException, ToolException {
        super.finish();
        if (revived > 0) {
            notices.accept("--expiry drop brought back keys or members that had expired before the snapshot was taken ("
                    + revived + ").");
        }
    }
}
