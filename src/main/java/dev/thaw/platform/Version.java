package dev.thaw.platform;

import java.util.Objects;

/** The versions that a server reports. */
public final class Version {
    /** The Redis that Thaw names as the writer of its snapshots. */
    public static final String REDIS = "7.4.0";

    private Version() {}

    public static String ofThaw() {
        return Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "unpackaged");
    }
}
