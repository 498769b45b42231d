package dev.thaw.cli;

import dev.thaw.bytes.Figures;
import dev.thaw.snapshot.Progress;
import java.io.PrintStream;
import java.time.Duration;

/** A bar on a terminal, drawn over itself a few times a second. */
final class ProgressBar implements Progress {
    static final String ERASE = "\r\033[K";

    private static final long INTERVAL = Duration.ofMillis(200).toNanos();
    private static final int WIDTH = 40;

    private final PrintStream terminal;
    private long lastShown = System.nanoTime();

    ProgressBar(PrintStream terminal) {
        this.terminal = terminal;
    }

    @Override
    public void update(long bytesRead, long totalBytes) {
        if (System.nanoTime() - lastShown >= INTERVAL) {
            lastShown = System.nanoTime();
            int percent = Progress.percent(bytesRead, totalBytes);
            int filled = WIDTH * percent / 100;
            show(
                    totalBytes == 0
                            ? Figures.size(bytesRead)
                            : "[" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] " + percent + "%");
        }
    }

    @Override
    public void finish() {
        show("");
    }

    private void show(String bar) {
        terminal.print(ERASE + bar);
        terminal.flush();
    }
}
