package dev.thaw.acl;

import dev.thaw.bytes.Bytes;
import java.util.List;
import java.util.function.Predicate;

/**
 * The rights that one request takes.
 *
 * @param command as {@code get} or {@code config|get}; empty for one that everybody may run
 * @param channelsArePatterns whether the channels are patterns, which must be granted word for word
 */
public record RequiredPermissions(
        String command,
        Predicate<String> isInCategory,
        Bytes firstArgument,
        List<Key> keys,
        List<Bytes> channels,
        boolean channelsArePatterns) {
    /** A key, and the rights that are needed on it. If neither is, the user must still have one of the two. */
    public record Key(Bytes name, boolean read, boolean write) {}
}
