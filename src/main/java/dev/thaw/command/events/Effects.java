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
    /** One that is not lasting, such as a published message, is for replicas alone. */
    public record Effect(int db, List<Bytes> words, boolean lasting) {}

    private final List<Effect> unit = new ArrayList<>();
    private @Nullable Consumer<List<Effect>> log;
    private @Nullable Consumer<List<Effect>> replicas;
    private long stated;

    /** The listener must not keep the list that it is given. */
    public void sendToLog(@Nullable Consumer<List<Effect>> listener) {
        log = listener;
    }

    public void sendToReplicas(@Nullable Consumer<List<Effect>> listener) {
        replicas = listener;
    }

    /** An effect that a handler gives in place of its request. */
    public void state(int db, Object... parts) {
        stated++;
        if (isHeard()) {
            add(db, words(parts));
        }
    }

    /** Grows whenever a handler states an effect. */
    public long statedCount() {
        return stated;
    }

    public void add(int db, List<Bytes> words) {
        if (isHeard()) {
            unit.add(new Effect(db, words, true));
        }
    }

    public void relay(int db, List<Bytes> words) {
        if (replicas != null) {
            unit.add(new Effect(db, words, false));
        }
    }

    /** Returns whether there was anything in it. */
    public boolean endUnit() {
        if (unit.isEmpty()) {
            return false;
        }
        if (replicas != null) {
            replicas.accept(unit);
        }
        unit.removeIf(effect -> !effect.lasting);
        if (log != null && !unit.isEmpty()) {
            log.accept(unit);
        }
        unit.clear();
        return true;
    }

    private boolean isHeard() {
        return log != null || replicas != null;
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
