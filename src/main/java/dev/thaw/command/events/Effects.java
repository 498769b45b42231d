package dev.thaw.command.events;

import dev.thaw.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What commands did, as commands that do the same whenever they are replayed: absolute times for relative ones, the
 * chosen member for a random one. The effects of one request are a unit, to be replayed whole or not at all.
 */
public final class Effects {
    public record Effect(int db, List<Bytes> words) {}

    private final List<Effect> unit = new ArrayList<>();
    private @Nullable Consumer<List<Effect>> listener;
    private long stated;

    /** The listener must not keep the list that it is given. */
    public void sendTo(@Nullable Consumer<List<Effect>> listener) {
        this.listener = listener;
    }

    /** An effect that a handler gives in place of its request. */
    public void state(int db, Object... parts) {
        stated++;
        if (listener != null) {
            add(db, words(parts));
        }
    }

    /** Grows whenever a handler states an effect. */
    public long statedCount() {
        return stated;
    }

    public void add(int db, List<Bytes> words) {
        if (listener != null) {
            unit.add(new Effect(db, words));
        }
    }

    public void endUnit() {
        if (listener != null && !unit.isEmpty()) {
            listener.accept(unit);
        }
        unit.clear();
    }

    /** Each part is bytes, a list of parts, or anything whose text is a word. */
    public static List<Bytes> words(Object... parts) {
        List<Bytes> words = new ArrayList<>(parts.length);
        for (Object part : parts) {
            if (part instanceof List<?> list) {
                words.addAll(words(list.toArray()));
            } else {
                words.add(part instanceof Bytes bytes ? bytes : Bytes.of(part.toString()));
            }
        }
        return words;
    }
}
