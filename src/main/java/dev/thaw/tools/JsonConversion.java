package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Figures;
import dev.thaw.module.json.JsonType;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.dialect.JsonModule;
import dev.thaw.rdb.writer.Target;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.StringValue;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;

/** Gives JSON documents a form that the target loads, or makes plain strings of them. */
final class JsonConversion extends ForwardingSink {
    private final Target target;
    private final boolean toStrings;
    private final Consumer<String> notices;
    private long undecodable;

    JsonConversion(Target target, boolean toStrings, Consumer<String> notices, EntrySink next) {
        super(next);
        this.target = target;
        this.toStrings = toStrings;
        this.notices = notices;
    }

    @Override
    public void key(Entry entry) throws IOException, ToolException {
        if (entry.value() instanceof OpaqueValue stored
                && stored.typeName().equals(JsonModule.TYPE_NAME)
                && (toStrings || !isLoaded(stored))) {
            Optional<Bytes> text = JsonType.INSTANCE.textOf(stored);
            if (text.isPresent()) {
                super.key(entry.withValue(toStrings ? new StringValue(text.get()) : JsonModule.valueOf(text.get())));
                return;
            }
            undecodable++;
        }
        super.key(entry);
    }

    @Override
    public void finish() throws IOException, ToolException {
        super.finish();
        if (undecodable > 0) {
            notices.accept("Could not decode " + Figures.count(undecodable, "JSON document")
                    + ", which therefore kept the form that it had.");
        }
    }

    // Every server that has JSON reads it as text, and only the newest of Redis's read all encodings.
    private boolean isLoaded(OpaqueValue stored) {
        return target.readsEveryJsonEncoding() || JsonModule.textOf(stored).isPresent();
    }
}
