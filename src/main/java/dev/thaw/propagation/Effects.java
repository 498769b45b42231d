package dev.thaw.propagation;

import dev.thaw.bytes.Bytes;
import dev.thaw.resp.Request;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What commands did, as commands that do the same whenever they are replayed: absolute times for relative ones, the
 * chosen member for a random one. The effects of one request are a unit, to be replayed whole or not at all.
 */
public final class Effects {
    private final EffectUnit unit = new EffectUnit();
    // The AOF's own version of the unit, once that holds something for replicas alone.
    private @Nullable EffectUnit aofUnit;
    private @Nullable Consumer<EffectUnit> aof;
    private @Nullable Consumer<EffectUnit> replicas;
    private long rewritten;
    private boolean lost;

    /** The listener must not keep the unit that it is given. */
    public void sendToAof(@Nullable Consumer<EffectUnit> listener) {
        aof = listener;
    }

    public void sendToReplicas(@Nullable Consumer<EffectUnit> listener) {
        replicas = listener;
    }

    /** Adds an effect that a handler gives in place of its request. */
    public void rewrite(int db, Object... parts) {
        rewritten++;
        if (isHeard()) {
            add(db, Request.wordsOf(parts));
        }
    }

    /** Grows whenever a handler states an effect. */
    public long rewrittenCount() {
        return rewritten;
    }

    /** Adds an effect. None of its words may ever change, since large ones are not copied. */
    public void add(int db, List<Bytes> words) {
        if (isHeard()) {
            unit.add(db, words);
            if (aofUnit != null) {
                aofUnit.add(db, words);
            }
        }
    }

    /** Adds an effect for replicas alone, such as a published message. */
    public void relay(int db, List<Bytes> words) {
        if (replicas != null) {
            aofUnit = aofUnit == null && aof != null ? unit.copy() : aofUnit;
            unit.add(db, words);
        }
    }

    /** The bytes of the unit that has yet to end. */
    public long pendingBytes() {
        return unit.commands().size();
    }

    /** Passes the unit on, and returns whether there was anything in it. */
    public boolean endUnit() {
        if (unit.count() == 0) {
            return false;
        }
        EffectUnit forAof = aofUnit == null ? unit : aofUnit;
        try {
            if (replicas != null) {
                replicas.accept(unit);
            }
            if (aof != null && forAof.count() > 0) {
                aof.accept(forAof);
            }
            aofUnit = null;
            unit.clear();
        } catch (RuntimeException | Error failure) {
            markLost();
            throw failure;
        }
        return true;
    }

    /** Runs a step that moves encoded effects along. If it fails, some of them may be gone. */
    public void forward(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException | Error failure) {
            markLost();
            throw failure;
        }
    }

    /** Notes that the effects no longer add up to the data, so that the AOF and the replicas need a new snapshot. */
    public void markLost() {
        lost = true;
    }

    public boolean areLost() {
        return lost;
    }

    /** Forgets the unit and the loss, for a caller who is about to make that snapshot. */
    public void startAfresh() {
        aofUnit = null;
        unit.clear();
        lost = false;
    }

    /** Whether there is an AOF or a replica to propagate to. */
    public boolean isHeard() {
        return aof != null || replicas != null;
    }
}
