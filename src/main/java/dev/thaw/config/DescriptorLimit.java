package dev.thaw.config;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;

/** How many files the process may have open, as {@code ulimit -n} shows, and how they are shared out. */
public record DescriptorLimit(long descriptors) {
    public static final DescriptorLimit UNKNOWN = new DescriptorLimit(Long.MAX_VALUE);

    // The JVM and its jars, the listening ports, snapshots, the AOF, and files that the JDK opens on first use.
    private static final int KEPT_FOR_FILES = 64;
    // A client past maxclients needs a socket to be told so.
    private static final int KEPT_FOR_REFUSALS = 16;
    private static final String LABEL = "Max open files";

    /** Known on Linux alone. The portable way, through java.management, would slow every start. */
    public static DescriptorLimit ofProcess() {
        try (InputStream in = new FileInputStream("/proc/self/limits")) {
            String table = Bytes.wrap(in.readAllBytes()).latin1();
            int row = table.indexOf(LABEL);
            if (row < 0) {
                return UNKNOWN;
            }
            String soft = table.substring(row + LABEL.length()).stripLeading().split(" ", 2)[0];
            return new DescriptorLimit(Integers.parse(Bytes.of(soft)).orElse(UNKNOWN.descriptors));
        } catch (IOException notLinux) {
            return UNKNOWN;
        }
    }

    /** The most connections that may be open on all ports together, whether served, refused or closing. */
    public long sockets() {
        return Math.max(2, descriptors - KEPT_FOR_FILES);
    }

    /** The highest value that maxclients may have. */
    public long maxclients() {
        return Math.max(1, sockets() - KEPT_FOR_REFUSALS);
    }

    public static long neededFor(long maxclients) {
        return maxclients + KEPT_FOR_REFUSALS + KEPT_FOR_FILES;
    }
}
