package dev.thaw.inplace;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.rdb.RecordCursor;
import dev.thaw.rdb.RecordHead;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.value.Deadline;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the keys of one database in the files that they lie in. It never changes once it has been built, so any number of
 * databases can start from it in turn. Keys have ordinals in the order of the files, with gaps. Whatever reads a key
 * throws {@link UnreadableKeyException} if it cannot.
 */
public final class KeyIndex {
    /** Keys come in groups of so many ordinals, and only each group's earliest deadline is in memory. */
    public static final int GROUP = ReferencePage.GROUP;

    /** Settles a key that has come twice. */
    interface Referee {
        /** Returns whether the later one wins. */
        boolean settle(StoredKey later, RecordFile fileOfEarlier, RecordFile fileOfLater) throws SnapshotException;
    }

    private static final int MAX_PAGES = 1 << (30 - ReferencePage.BITS);

    private final ReferencePage[] pages;
    private final long seed;
    private final int ordinalLimit;
    private final int ordinalBits;

    // Linear probing, three quarters full. A slot is: the low bits of the hash | ordinal + 1.
    private final int[] slots;
    private final BitSet vacant = new BitSet();
    private final BitSet withMemberDeadlines;
    private final double meanDeadline;
    private long earliestDeadline = Deadline.NONE;
    private long memoryUsage;
    private int size;
    private int deadlines;

    @SuppressWarnings("unused") // Stored only so that the reads of a prefetch are not optimised away.
    private int prefetched;

    KeyIndex(References keys, long seed, MemoryBudget budget, Referee referee) throws SnapshotException {
        this.pages = keys.pages().toArray(ReferencePage[]::new);
        if (pages.length >= MAX_PAGES) {
            throw new SnapshotException(
                    "A database has over a billion keys, which is the limit in place", "split it with convert --split");
        }
        this.seed = seed;
        this.ordinalLimit = (pages.length - 1) * ReferencePage.CAPACITY + pages[pages.length - 1].size();
        this.ordinalBits = Integer.SIZE - Integer.numberOfLeadingZeros(ordinalLimit);
        this.size = (int) keys.size();
        budget.reserve(Integer.BYTES * (size + size / 3 + 1L));
        this.slots = new int[size + size / 3 + 1];
        this.withMemberDeadlines = keys.withMemberDeadlines();
        this.deadlines = keys.deadlines();
        this.meanDeadline = keys.meanDeadline();
        for (int page = 0; page < pages.length; page++) {
            addPage(page, referee);
        }
        for (int group = 0; group * GROUP < ordinalLimit; group++) {
            earliestDeadline = Deadline.earlier(earliestDeadline, earliestDeadlineIn(group));
        }
        withMemberDeadlines.andNot(vacant);
    }

    public int size() {
        return size;
    }

    /** One more than the highest ordinal. */
    public int ordinalLimit() {
        return ordinalLimit;
    }

    /** A new set of the ordinals that stand for no key. */
    public BitSet vacantOrdinals() {
        return (BitSet) vacant.clone();
    }

    public IntStream ordinalsWithMemberDeadlines() {
        return withMemberDeadlines.stream();
    }

    public int keysWithDeadlines() {
        return deadlines;
    }

    public double meanDeadline() {
        return meanDeadline;
    }

    public long earliestDeadline() {
        return earliestDeadline;
    }

    public long earliestDeadlineIn(int group) {
        int first = group * GROUP;
        return pageOf(first).earliestDeadline(positionOf(first) / GROUP);
    }

    public long memoryUsage() {
        return memoryUsage + (long) Integer.BYTES * slots.length;
    }

    /** Finds a key, unless its ordinal is among those to ignore. */
    public @Nullable StoredKey find(Bytes key, BitSet ignored) {
        long fingerprint = key.fingerprint(seed);
        int hash = ReferencePage.hashOf(fingerprint);
        for (int at = nextAlike(home(hash), hash); slots[at] != 0; at = nextAlike(after(at), hash)) {
            int ordinal = ordinalIn(slots[at]);
            if (keyBitsOf(ordinal) == ReferencePage.keyBitsOf(fingerprint) && !ignored.get(ordinal)) {
                StoredKey found = at(ordinal);
                if (found.head().key().equals(key)) {
                    return found;
                }
            }
        }
        return null;
    }

    /** Reads the head of a key, and none of its value. */
    public StoredKey at(int ordinal) {
        ReferencePage page = pageOf(ordinal);
        try {
            RecordHead head = page.file().cursor().head(page.offset(positionOf(ordinal)));
            if (!page.confirms(positionOf(ordinal), head.key().fingerprint(seed), head)) {
                throw RecordCursor.changed();
            }
            return new StoredKey(page, ordinal, head);
        } catch (IOException changed) {
            throw page.file().unreadable(changed);
        }
    }

    /** Brings some keys into the processor's cache, one step for all of them at a time so that the misses overlap. */
    public void prefetch(int count, IntFunction<Bytes> keys) {
        int[] found = new int[count];
        Arrays.setAll(found, i -> ReferencePage.hashOf(keys.apply(i).fingerprint(seed)));
        long[] offsets = new long[count];
        for (int i = 0; i < count; i++) {
            offsets[i] = slots[home(found[i])];
        }
        int present = 0;
        for (int i = 0; i < count; i++) {
            int slot = offsets[i] == 0 ? 0 : slots[nextAlike(home(found[i]), found[i])];
            if (slot != 0) {
                found[present++] = ordinalIn(slot);
            }
        }
        for (int i = 0; i < present; i++) {
            offsets[i] = pageOf(found[i]).offset(positionOf(found[i]));
        }
        for (int from = 0, to = 1; from < present; to++) {
            RecordFile file = pageOf(found[from]).file();
            if (to == present || pageOf(found[to]).file() != file) {
                file.bytes().prefetch(offsets, from, to);
                from = to;
            }
        }
    }

    private void addPage(int number, Referee referee) throws SnapshotException {
        ReferencePage page = pages[number];
        int first = number * ReferencePage.CAPACITY;
        int[] hashes = page.takeHashes();
        prefetchSlots(hashes, page.size());
        for (int i = 0; i < page.size(); i++) {
            add(hashes[i], first + i, referee);
        }
        if (!page.isFull() && number < pages.length - 1) {
            vacant.set(first + page.size(), first + ReferencePage.CAPACITY);
        }
        memoryUsage += page.memoryUsage();
    }

    // Misses in a loop with no branch overlap.
    private void prefetchSlots(int[] hashes, int count) {
        int sum = 0;
        for (int i = 0; i < count; i++) {
            sum += slots[home(hashes[i])];
        }
        prefetched = sum;
    }

    private void add(int hash, int ordinal, Referee referee) throws SnapshotException {
        int at = nextAlike(home(hash), hash);
        for (; slots[at] != 0; at = nextAlike(after(at), hash)) {
            int other = ordinalIn(slots[at]);
            if (keyBitsOf(other) == keyBitsOf(ordinal)
                    && at(other).head().key().equals(at(ordinal).head().key())) {
                boolean replaces = referee.settle(
                        at(ordinal), pageOf(other).file(), pageOf(ordinal).file());
                leaveOut(replaces ? other : ordinal);
                if (!replaces) {
                    return;
                }
                break;
            }
        }
        slots[at] = (hash << ordinalBits) | (ordinal + 1);
    }

    private void leaveOut(int ordinal) {
        vacant.set(ordinal);
        size--;
        deadlines -= at(ordinal).head().deadline() == Deadline.NONE ? 0 : 1;
    }

    /** The first slot from this one on that is empty, or has the bits of this hash. */
    private int nextAlike(int from, int hash) {
        int at = from;
        while (slots[at] != 0 && (slots[at] ^ (hash << ordinalBits)) >>> ordinalBits != 0) {
            at = after(at);
        }
        return at;
    }

    private int home(int hash) {
        return (int) ((Integer.toUnsignedLong(hash) * slots.length) >>> 32);
    }

    private int after(int slot) {
        return slot + 1 == slots.length ? 0 : slot + 1;
    }

    private int ordinalIn(int slot) {
        return (slot & ((1 << ordinalBits) - 1)) - 1;
    }

    private int keyBitsOf(int ordinal) {
        return pageOf(ordinal).keyBits(positionOf(ordinal));
    }

    private ReferencePage pageOf(int ordinal) {
        return pages[ordinal >>> ReferencePage.BITS];
    }

    private static int positionOf(int ordinal) {
        return ordinal & (ReferencePage.CAPACITY - 1);
    }
}
