package dev.thaw.command;

import dev.thaw.bytes.Bytes;
import java.util.List;

/** Which words of a request name the channels that it publishes or subscribes to. The ACL checks them. */
public enum ChannelSpec {
    NONE,
    FIRST_ARGUMENT,
    ALL_ARGUMENTS,
    /** Each argument is a pattern, which the ACL must grant word for word. */
    PATTERNS;

    public List<Bytes> channelsIn(List<Bytes> words) {
        return switch (this) {
            case NONE -> List.of();
            case FIRST_ARGUMENT -> words.subList(1, 2);
            case ALL_ARGUMENTS, PATTERNS -> words.subList(1, words.size());
        };
    }
}
