package dev.thaw.snapshot;

/** Shows a person how far a long read has got. It is told often, and chooses for itself when to speak. */
public interface Progress {
    Progress SILENT = (bytesRead, totalBytes) -> {};

    static int percent(long bytesRead, long totalBytes) {
        return (int) Math.min(100, 100.0 * bytesRead / Math.max(1, totalBytes));
    }

    /** The total is 0 if it is unknown. */
    void update(long bytesRead, long totalBytes);

    /** Clears away whatever was on show. */
    default void finish() {}
}
