package dev.thaw.rdb;

import java.nio.file.Path;

/**
 * A place in a snapshot.
 *
 * @param wrapped whether the offset counts within what a compressed file or a transfer holds
 */
public record Location(Path file, boolean wrapped, long offset) {}
