package dev.thaw.cli;

import dev.thaw.server.Progress;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Shows a long load: a bar on a terminal, and otherwise a log line now and then. */
final class ConsoleProgress implements Progress {
    private static final Logger LOG = LoggerFactory.getLogger(ConsoleProgress.class);

    // The launcher knows whether standard output is a terminal; JDK 17 cannot tell.
    private static final boolean ON_TERMINAL = Boolean.getBoolean("thaw.terminal");
    private static final Duration INTERVAL = Duration.ofMillis(ON_TERMINAL ? 200 : 2000);
    private static final int BAR_WIDTH = 40;

    static final String ERASE_BAR = ON_TERMINAL ? "\r\033[K" : "";

    private long lastShown = System.nanoTime();

    @Override
    public void update(long bytesRead, long totalBytes) {
        long now = System.nanoTime();
        if (now - lastShown < INTERVAL.toNanos()) {
            return;
        }
        lastShown = now;
        int percent = (int) Math.min(100, 100.0 * bytesRead / Math.max(1, totalBytes));
        if (ON_TERMINAL) {
            int filled = BAR_WIDTH * percent / 100;
            show("[" + "#".repeat(filled) + ".".repeat(BAR_WIDTH - filled) + "] " + percent + "%");
        } else {
            LOG.info("Loading: {}% of {} MB.", percent, totalBytes / 1_000_000);
        }
    }

    @Override
    public void finish() {
        show("");
    }

    private static void show(String bar) {
        System.out.print(ERASE_BAR + bar);
        System.out.flush();
    }
}
