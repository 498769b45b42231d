package dev.thaw.snapshot;

/** Shows a person how far a long read has got. It is updated often, and chooses for itself when to print. */
public interface Progress {
    Progress SILENT = (bytesRead, totalBytes) -> {};

    static int percent(long bytesRead, long totalBytes) {
        return (int) Math.min(100, 100.0 * bytesRead / Math.max(1, totalBytes));
    }

    /** Reports the progress so far. The total is 0 if it is unknown. */
    void update(long bytesRead, long totalBytes);

    /** Erases whatever progress was displayed. */
    default void finish() {}
}
