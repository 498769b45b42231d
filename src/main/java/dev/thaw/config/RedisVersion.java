package dev.thaw.config;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A release of Redis, as {@code 7.4.0}. */
public record RedisVersion(int major, int minor, int patch) {
    static final Syntax<RedisVersion> SYNTAX = Syntax.of("X.Y.Z", RedisVersion::parse, RedisVersion::toString);

    public boolean isAtLeast(int major, int minor) {
        return this.major > major || (this.major == major && this.minor >= minor);
    }

    @Override
    public String toString() {
        return major + "." + minor + "." + patch;
    }

    private static RedisVersion parse(String text) {
        Matcher parts =
                Pattern.compile("(\\d{1,3})\\.(\\d{1,3})(?:\\.(\\d{1,3}))?").matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("argument must be a version, such as 8.8.0");
        }
        return new RedisVersion(
                Integer.parseInt(parts.group(1)),
                Integer.parseInt(parts.group(2)),
                parts.group(3) == null ? 0 : Integer.parseInt(parts.group(3)));
    }
}
