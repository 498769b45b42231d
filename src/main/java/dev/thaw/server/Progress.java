package dev.thaw.server;

/** Shows a person how far a long read has got. It is told often, and chooses for itself when to speak. */
public interface Progress {
    void update(long bytesRead, long totalBytes);

    /** Clears away whatever was on show. */
    void finish();
}
