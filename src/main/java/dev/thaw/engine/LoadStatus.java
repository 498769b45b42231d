package dev.thaw.engine;

/** How far the load that is under way has got, or how the last one ended. */
public record LoadStatus(boolean loading, long startedAt, long bytesRead, long totalBytes, long keys, long expired) {
    static final LoadStatus NONE = new LoadStatus(false, 0, 0, 0, 0, 0);
}
