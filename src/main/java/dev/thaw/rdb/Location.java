package dev.thaw.rdb;

import java.nio.file.Path;

/** A place in a snapshot. */
public record Location(Path file, long offset) {}
