package dev.thaw.client;

import dev.thaw.bytes.Bytes;
import java.util.EnumMap;
import java.util.Map;

/** What a client says about itself. An empty label is one that was not given. */
public final class ClientLabels {
    public enum Label {
        NAME,
        LIBRARY_NAME,
        LIBRARY_VERSION,
        ANNOUNCED_HOST,
        ANNOUNCED_PORT,
        VALKEY_VERSION,
        SNAPSHOT_ONLY
    }

    private final Map<Label, Bytes> labels = new EnumMap<>(Label.class);

    public Bytes get(Label label) {
        return labels.getOrDefault(label, Bytes.EMPTY);
    }

    public void set(Label label, Bytes text) {
        labels.put(label, text.compact());
    }
}
