package dev.thaw.engine;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Transaction;
import dev.thaw.command.Command;
import dev.thaw.command.CommandException;
import dev.thaw.command.Flag;
import dev.thaw.config.Directives;
import dev.thaw.config.EvictionPolicy;
import dev.thaw.memory.HeapGuard;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.memory.NoRoomException;
import dev.thaw.memory.WriteBudget;
import dev.thaw.resp.Request;
import dev.thaw.resp.RespWriter;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the data within maxmemory and within the heap, and is the budget of the command that is running. */
final class MemoryLimit implements WriteBudget {
    private static final Logger LOG = LoggerFactory.getLogger(MemoryLimit.class);
    private static final long SLICE = Duration.ofMillis(2).toNanos();
    // What storing a word may cost beyond its weight in the request.
    private static final int STORAGE_PER_WORD = 32;
    private static final long TRAFFIC_PER_LOOK = 256 * 1024;
    // Work that has begun may take the data past its limit by one part in this many of the heap.
    private static final int BEGUN_OVERDRAFT = 16;

    private final ServerState server;
    private final HeapGuard guard;
    private final Defragmenter defragmenter;
    private boolean cannotEvict;
    private boolean hasEvictedForHeap;
    private Urgency urgency = Urgency.ORDINARY;
    // What the running command holds outside the data and the buffers.
    private long workingBytes;
    // Bytes let through without a look at the heap: by reserve, by writes, by admission and as traffic.
    private long reservedUnseen;
    private long writtenUnseen;
    private long admittedUnseen;
    private long trafficUnseen;

    MemoryLimit(ServerState server, HeapGuard guard) {
        this.server = server;
        this.guard = guard;
        this.defragmenter = new Defragmenter(server);
    }

    /** By how much a request may make the data grow without its handler asking. */
    static long growthOf(List<Bytes> words) {
        return Request.weightOf(words) + (long) STORAGE_PER_WORD * words.size();
    }

    /** Evicts and defragments for a short while. Returns false if there is more to do. */
    boolean tick() {
        boolean done = makeRoom(0);
        long start = server.time().nanos();
        return defragmenter.advance(() -> server.time().nanos() - start < SLICE) && done;
    }

    /**
     * Evicts for a short while, or for as long as a large write needs, and never inside a command. Returns false if
     * there is more to do.
     */
    boolean makeRoom(long growth) {
        cannotEvict = false;
        urgency = Urgency.ORDINARY;
        workingBytes = growth;
        admittedUnseen += growth;
        if (admittedUnseen >= HeapGuard.STRIDE || isOverHeap(growth)) {
            admittedUnseen = 0;
            reviseDataLimit(growth);
        }
        if (!isOverMaxmemory() && !isOverHeap(growth)) {
            return true;
        }
        server.dispatcher().clock().interrupt();
        long start = server.time().nanos();
        BooleanSupplier hasTime =
                () -> growth >= HeapGuard.STRIDE || server.time().nanos() - start < SLICE;
        do {
            if (isOverMaxmemory() || !defragmenter.step()) {
                cannotEvict = !server.mayEvict(start) || !evictOne(growth);
            }
        } while (!cannotEvict && (isOverMaxmemory() || isOverHeap(growth)) && hasTime.getAsBoolean());
        return cannotEvict || !(isOverMaxmemory() || isOverHeap(growth));
    }

    /** Refuses a write that needs memory, if {@link #makeRoom} has found none and eviction cannot find it later. */
    void checkRoom(long growth) {
        if (cannotEvict && isOverMaxmemory()) {
            throw CommandException.withCode("OOM", "command not allowed when used memory > 'maxmemory'.");
        }
        if (isOverHeap(growth) && (cannotEvict || !evicts())) {
            throw NoRoomException.forData();
        }
    }

    /** Grants a command what is in proportion to its request, or refuses it before it has done anything. */
    void beginCommand(Command command, List<Bytes> words, Urgency urgency) {
        long growth = growthOf(words);
        this.urgency = urgency;
        workingBytes = growth;
        reservedUnseen = 0;
        if (growth >= HeapGuard.STRIDE) {
            look(costOf(command, words));
        } else if (command.has(Flag.DENYOOM)) {
            noteWritten(growth, 0);
        }
    }

    /** Refuses a transaction whose requests could not all be granted their share, so that none of them runs. */
    void checkTransaction(Transaction transaction) {
        if (transaction.weight() >= HeapGuard.STRIDE) {
            look(transaction.queued().stream()
                    .mapToLong(
                            request -> costOf(requireNonNull(server.commands().find(request.words())), request.words()))
                    .sum());
        }
    }

    @Override
    public void reserve(long bytes) {
        reservedUnseen += bytes;
        if (reservedUnseen >= HeapGuard.STRIDE) {
            reservedUnseen = 0;
            look(bytes);
        }
        workingBytes += bytes;
    }

    @Override
    public void reserveWrite(long dataBytes, long effectBytes) {
        checkDataLimit(dataBytes, dataBytes);
        noteWritten(dataBytes, server.events().effects().isHeard() ? effectBytes : 0);
    }

    @Override
    public void reserveToStore(long valueBytes) {
        checkDataLimit(valueBytes, 0);
    }

    /** Asks for room for a chunk of a reply or of a pushed message. */
    void reserveOutput(long bytes) {
        check(hasRoom(bytes, Urgency.ORDINARY));
    }

    /** Asks whether a load can go on that holds so many bytes beside the present data. */
    void reserveForLoad(long loadedBytes) {
        workingBytes = loadedBytes;
        check(holds(() -> guard.hasRoomToFinish(0)));
    }

    /** The budget of one run of a script, which makes garbage as it goes. */
    MemoryBudget newScriptBudget() {
        return guard.newBudget(
                bytes -> hasRoom(bytes, server.dispatcher().hasTurnWritten() ? Urgency.BEGUN : Urgency.ORDINARY));
    }

    /**
     * Requests that wait and replies that are not read are never asked for, so the heap is watched as bytes come and
     * go.
     */
    void noteTraffic(long bytes) {
        trafficUnseen += bytes;
        if (trafficUnseen >= TRAFFIC_PER_LOOK) {
            trafficUnseen = 0;
            if (isCritical()) {
                evictClients(0);
            }
        }
    }

    long heapCapacity() {
        return guard.heap().capacity();
    }

    boolean isCritical() {
        return !holds(() -> !guard.isCritical());
    }

    private long costOf(Command command, List<Bytes> words) {
        boolean propagates = command.mayWrite()
                && (server.events().effects().isHeard() || server.replication().isReplica());
        // A replica encodes a request twice: for its own AOF, and for its own replicas.
        long effects = propagates
                ? RespWriter.costOfRequest(words) * (server.replication().isReplica() ? 2 : 1)
                : 0;
        return effects + (command.has(Flag.DENYOOM) ? growthOf(words) : 2L * STORAGE_PER_WORD * words.size());
    }

    private void noteWritten(long dataBytes, long effectBytes) {
        writtenUnseen += dataBytes + effectBytes;
        if (writtenUnseen >= HeapGuard.STRIDE) {
            // Without this bound a script could leave more data than the same heap can load again.
            if (urgency == Urgency.BEGUN && isOverHeap(dataBytes - guard.heap().capacity() / BEGUN_OVERDRAFT)) {
                throw NoRoomException.forData();
            }
            look(dataBytes + effectBytes);
            writtenUnseen = 0;
        }
    }

    /** Under an eviction policy the data may pass its limit, since the next command evicts the excess. */
    private void checkDataLimit(long growth, long unallocated) {
        if (growth >= HeapGuard.STRIDE && urgency == Urgency.ORDINARY && !evicts()) {
            reviseDataLimit(unallocated);
            if (isOverHeap(growth)) {
                throw NoRoomException.forData();
            }
        }
    }

    private boolean evictOne(long growth) {
        if (!isOverMaxmemory()) {
            if (!evicts() || growth > guard.dataLimit()) {
                return false;
            }
            if (!hasEvictedForHeap) {
                hasEvictedForHeap = true;
                LOG.warn(
                        "Evicting keys because the heap is nearly full; set maxmemory to half of it, or raise -Xmx in JAVA_OPTS.");
            }
        }
        boolean evicted = server.keyspace()
                .evictOne(
                        server.settings().get(Directives.MAXMEMORY_POLICY),
                        server.settings().get(Directives.MAXMEMORY_SAMPLES));
        server.recovery().propagate();
        return evicted;
    }

    private boolean evicts() {
        return server.settings().get(Directives.MAXMEMORY_POLICY) != EvictionPolicy.NOEVICTION;
    }

    private boolean isOverMaxmemory() {
        long limit = server.settings().get(Directives.MAXMEMORY);
        return limit > 0 && server.usedMemory() > limit;
    }

    private boolean isOverHeap(long growth) {
        return dataBytes() + growth > guard.dataLimit();
    }

    private long dataBytes() {
        return server.usedMemory()
                + server.keyspace().fragmentation()
                + server.scripts().memoryUsage();
    }

    private void reviseDataLimit(long growth) {
        account();
        guard.reviseDataLimit(growth);
    }

    private void look(long bytes) {
        check(hasRoom(bytes, urgency));
    }

    private static void check(boolean hasRoom) {
        if (!hasRoom) {
            throw NoRoomException.forWork();
        }
    }

    /** Work that cannot be refused without harm comes before the buffers of other clients. */
    private boolean hasRoom(long bytes, Urgency asker) {
        if (asker == Urgency.ORDINARY) {
            return holds(() -> guard.hasRoomFor(bytes));
        }
        BooleanSupplier verdict = () -> guard.hasRoomToFinish(bytes);
        return holds(verdict) || (bytes < guard.heap().capacity() / 4 && evictClients(bytes) && holds(verdict));
    }

    /** Cuts clients off until so many bytes and a tenth of the heap are to be freed. Returns whether there was any. */
    private boolean evictClients(long bytes) {
        long held = server.clients().buffers().evictToFree(bytes + guard.heap().capacity() / 10);
        guard.expectRelease(held);
        return held > 0;
    }

    /** The running account of the buffers errs high, so on a shared heap a "no" is checked against an exact one. */
    private boolean holds(BooleanSupplier verdict) {
        account();
        if (verdict.getAsBoolean()) {
            return true;
        }
        server.clients().buffers().recountAll();
        account();
        return guard.heap().isShared() && verdict.getAsBoolean();
    }

    private void account() {
        guard.account(dataBytes()
                + workingBytes
                + server.clients().buffers().bytes()
                + server.events().effects().pendingBytes());
    }
}
