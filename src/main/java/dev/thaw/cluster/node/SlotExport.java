package dev.thaw.cluster.node;

import dev.thaw.bytes.Bytes;
import dev.thaw.cluster.map.Move;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.inplace.UnreadableKeyException;
import dev.thaw.keyspace.Database;
import dev.thaw.memory.NoRoomException;
import dev.thaw.rdb.writer.DumpEncoder;
import dev.thaw.resp.Request;
import dev.thaw.value.Deadline;
import dev.thaw.value.Value;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * The source's side of a move. It sends each key as RESTORE while clients go on, and again whenever that has changed
 * since. Only for the last few are the slots held, and then nothing but a map in which the move is settled frees them.
 */
public final class SlotExport {
    /** Each step ends once the target has answered all that it sent. */
    public enum Step {
        /** The target gets rid of any stale keys of the slots. */
        BEGIN,
        COPY,
        /** The target saves the bulk of the keys, and its replicas catch up. */
        SAVE,
        /** What has changed meanwhile is sent, in rounds. */
        CATCH_UP,
        HOLD,
        /** The target makes all of it safe, and tells the coordinator. */
        END
    }

    private static final long WINDOW = 1 << 20;
    private static final int KEYS_PER_SCAN = 256;
    private static final int FEW_ENOUGH_TO_HOLD = 256;
    private static final int MAX_ROUNDS = 8;

    private final ClusterContext context;
    private final Move move;
    private final PeerLink link;
    private final Queue<Bytes> unsent = new ArrayDeque<>();
    private final Set<Bytes> changed = new HashSet<>();
    private final Set<Bytes> sentLibraries = new HashSet<>();
    private Step step = Step.BEGIN;
    private boolean isScanning;
    private long cursor;
    private int rounds;
    private long sentKeys;
    private long progressAt;
    private long unanswered;
    private Optional<String> failure = Optional.empty();

    SlotExport(ClusterContext context, Move move, PeerLink link) {
        this.context = context;
        this.move = move;
        this.link = link;
        this.progressAt = context.nanos();
        tell("BEGIN");
    }

    public Move move() {
        return move;
    }

    public Step step() {
        return step;
    }

    public long sentKeys() {
        return sentKeys;
    }

    Optional<String> failure() {
        return failure;
    }

    boolean isHolding() {
        return step == Step.HOLD || step == Step.END;
    }

    void noteChange(Bytes key) {
        if (step != Step.BEGIN && failure.isEmpty() && move.slots().containsSlotOf(key) && !changed.contains(key)) {
            changed.add(key.compact());
        }
    }

    /** Does a slice of the work, but begins no step after the last that is allowed. Returns false if more is due already. */
    boolean advance(BooleanSupplier hasTime, Step lastAllowed) {
        try {
            while (failure.isEmpty() && !hasLinkFailed() && takeStep(lastAllowed)) {
                if (!hasTime.getAsBoolean()) {
                    return false;
                }
            }
        } catch (NoRoomException | UnreadableKeyException unsendable) {
            fail("a key cannot be sent (" + unsendable.getMessage() + ")");
        } catch (RuntimeException | Error bug) {
            fail("the source has met an error that its log shows");
            throw bug;
        }
        return true;
    }

    void fail(String reason) {
        failure = failure.or(() -> Optional.of(reason));
        close();
    }

    void close() {
        link.close();
        unsent.clear();
        changed.clear();
    }

    /** Returns false if it must wait for the target. */
    private boolean takeStep(Step lastAllowed) {
        if (!unsent.isEmpty()) {
            return link.unansweredBytes() < WINDOW && send(unsent.remove());
        }
        if (isScanning) {
            cursor = context.db().scan(cursor, KEYS_PER_SCAN, key -> {
                if (move.slots().containsSlotOf(key)) {
                    unsent.add(key.compact());
                }
            });
            isScanning = cursor != 0;
            return true;
        }
        // The failure is read last, since an error reply also counts as an answer.
        if (link.unansweredBytes() > 0 || hasLinkFailed() || step == lastAllowed) {
            return false;
        }
        beginNextStep();
        return true;
    }

    private void beginNextStep() {
        progressAt = context.nanos();
        switch (step) {
            case BEGIN -> {
                step = Step.COPY;
                isScanning = true;
                sendLibraries();
            }
            case COPY -> {
                step = Step.SAVE;
                tell("SAVE");
            }
            case SAVE, CATCH_UP -> {
                step = step == Step.CATCH_UP && (changed.size() <= FEW_ENOUGH_TO_HOLD || ++rounds >= MAX_ROUNDS)
                        ? Step.HOLD
                        : Step.CATCH_UP;
                unsent.addAll(changed);
                changed.clear();
            }
            case HOLD, END -> {
                step = Step.END;
                sendLibraries();
                tell("END");
            }
        }
    }

    private void sendLibraries() {
        context.libraries().get().stream().filter(sentLibraries::add).forEach(source -> tell("LIBRARY", source));
    }

    private boolean send(Bytes key) {
        Database db = context.db();
        changed.remove(key);
        Optional<Value> value = db.lookupNoStats(key);
        link.send(
                value.isEmpty()
                        ? Request.wordsOf("DEL", key)
                        : Request.wordsOf(
                                "RESTORE",
                                key,
                                db.deadlineOf(key) == Deadline.NONE ? 0 : db.deadlineOf(key),
                                DumpEncoder.of(value.get(), db.memory()),
                                "REPLACE",
                                "ABSTTL",
                                db.countsFrequency()
                                        ? List.of("FREQ", db.frequency(key))
                                        : List.of("IDLETIME", db.idleSeconds(key))));
        context.keyspace().openKeys().close();
        sentKeys++;
        return true;
    }

    private boolean hasLinkFailed() {
        link.failure().ifPresent(reason -> fail("the link to the target has failed (" + reason + ")"));
        if (link.unansweredBytes() != unanswered || unanswered == 0) {
            unanswered = link.unansweredBytes();
            progressAt = context.nanos();
        }
        // A purge or a save at the target may take any time, and holds up nobody.
        Duration patience = isHolding()
                ? context.timing().longestHold()
                : Duration.ofSeconds(context.settings().get(ReplicationDirectives.REPL_TIMEOUT));
        if (step != Step.BEGIN && step != Step.SAVE && context.nanos() - progressAt > patience.toNanos()) {
            fail("the target has not answered in time");
        }
        return failure.isPresent();
    }

    private void tell(Object... words) {
        link.send(Request.wordsOf("CLUSTER", "IMPORT", move.id(), List.of(words)));
    }
}
