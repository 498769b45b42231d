package dev.thaw.cli;

import dev.thaw.snapshot.Progress;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs how far a long load has got, now and then. */
final class ProgressLog implements Progress {
    private static final Logger LOG = LoggerFactory.getLogger(ProgressLog.class);
    private static final long INTERVAL = Duration.ofSeconds(2).toNanos();

    private long lastShown = System.nanoTime();

    @Override
    public void update(long bytesRead, long totalBytes) {
        if (System.nanoTime() - lastShown >= INTERVAL) {
            lastShown = System.nanoTime();
            LOG.info("Loading: {}% of {} MB.", Progress.percent(bytesRead, totalBytes), totalBytes / 1_000_000);
        }
    }
}
