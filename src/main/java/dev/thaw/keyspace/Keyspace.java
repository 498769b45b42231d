package dev.thaw.keyspace;

import dev.thaw.bytes.Bytes;
import dev.thaw.config.EvictionPolicy;
import dev.thaw.memory.WriteBudget;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** All the databases of a server, and the time as they see it. A database takes no memory until it is first used. */
public final class Keyspace {
    private final Clock clock;
    private final KeyspaceObserver observer;
    private final WriteBudget memory;
    private final OpenKeys openKeys = new OpenKeys();
    private final NavigableMap<Integer, Database> databases = new TreeMap<>();
    private final KeyspaceStatistics statistics = new KeyspaceStatistics();
    private int databaseCount;
    private long now;
    private long changes;
    private long memoryUsage;
    private long fragmentation;
    private LruLfu lruLfu = LruLfu.RECENCY;
    private final List<Database> inUse = new ArrayList<>();
    private boolean marksUse = true;
    private boolean replaying;
    private boolean hidesExpired;
    private boolean writing;
    private Predicate<Bytes> hidden = key -> false;

    public Keyspace(int databaseCount, Clock clock, KeyspaceObserver observer, WriteBudget memory) {
        this.memory = memory;
        this.databaseCount = databaseCount;
        this.clock = clock;
        this.observer = observer;
        this.now = clock.millis();
    }

    /** Read the clock once for each command, or a key could expire between two lookups of the same one. */
    public void readClock() {
        now = clock.millis();
    }

    public long now() {
        return now;
    }

    /** How many changes commands have made since the start. The expiry of a key does not count. */
    public long changes() {
        return changes;
    }

    /** Sets whether reading a key updates its LRU or LFU data. */
    public void setMarksUse(boolean marksUse) {
        this.marksUse = marksUse;
    }

    public boolean isEmpty() {
        return databases.values().stream().allMatch(db -> db.size() == 0);
    }

    public int databaseCount() {
        return databaseCount;
    }

    public Database database(int index) {
        return databases.computeIfAbsent(Objects.checkIndex(index, databaseCount), i -> {
            inUse.add(new Database(i, this));
            return inUse.get(inUse.size() - 1);
        });
    }

    /** The databases that have been used, in order. */
    public Collection<Database> databases() {
        return Collections.unmodifiableCollection(databases.values());
    }

    public KeyspaceStatistics statistics() {
        return statistics;
    }

    /** About how many bytes of heap the keys and values take. */
    public long memoryUsage() {
        return memoryUsage;
    }

    /** The bytes of free cells in pages that are in use, which {@link #memoryUsage} leaves out. */
    public long fragmentation() {
        return fragmentation;
    }

    /** Moves the keys of sparse pages together while there is time. Returns false if more could be moved. */
    public boolean defragment(BooleanSupplier hasTime) {
        for (Database db : inUse) {
            for (int moved = db.table().emptySparsePage();
                    moved > 0;
                    moved = db.table().emptySparsePage()) {
                statistics.countMovedKeys(moved);
                db.recount();
                if (!hasTime.getAsBoolean()) {
                    return false;
                }
            }
        }
        return true;
    }

    public OpenKeys openKeys() {
        return openKeys;
    }

    public LruLfu lruLfu() {
        return lruLfu;
    }

    public void setLruLfu(LruLfu lruLfu) {
        this.lruLfu = lruLfu;
    }

    /** Returns false if the policy allows no key to go. */
    public boolean evictOne(EvictionPolicy policy, int samples) {
        Eviction eviction = new Eviction(policy, lruLfu, now);
        inUse.forEach(db -> eviction.sample(db, samples));
        boolean evicted = eviction.evict();
        openKeys.close();
        return evicted;
    }

    public KeyspaceLoad newLoad(boolean dropsExpired) {
        return new KeyspaceLoad(now, lruLfu, dropsExpired);
    }

    /** Replaces all present data with what was loaded, adding databases if the load needs more. */
    public void commit(KeyspaceLoad load) {
        databases.values().forEach(db -> db.replaceContents(new KeyTable()));
        load.takeTables().forEach((index, table) -> {
            offerDatabase(index);
            database(index).replaceContents(table);
        });
    }

    /** Removes expired keys and members for as long as {@code hasTime} allows. Returns false if some may be left. */
    public boolean expireDue(BooleanSupplier hasTime) {
        for (Database db : databases.values()) {
            while (db.expiration().expireOne()) {
                openKeys.close();
                if (!hasTime.getAsBoolean()) {
                    return false;
                }
            }
        }
        return true;
    }

    /**
     * Sets whether expired keys are hidden and not deleted. A replica deletes them only when its primary propagates
     * that, or when its own client has set the deadline.
     */
    public void setHidesExpired(boolean hidesExpired) {
        this.hidesExpired = hidesExpired;
    }

    boolean hidesExpired() {
        return hidesExpired && !writesLocally();
    }

    /** Sets whether a write command is running. On a writable replica it deletes what has expired, to take its place. */
    public void setWriting(boolean writing) {
        this.writing = writing;
    }

    boolean writesLocally() {
        return hidesExpired && writing && !replaying;
    }

    /** Keeps some keys out of scans and random picks: those of a cluster's slots that are arriving or have left. */
    public void hide(Predicate<Bytes> keys) {
        hidden = keys;
    }

    public boolean hides(Bytes key) {
        return hidden.test(key);
    }

    /** Adds databases, if need be, so that there is one with this number. */
    public void offerDatabase(int index) {
        databaseCount = (int) Math.min(Integer.MAX_VALUE, Math.max(databaseCount, index + 1L));
    }

    /** While the AOF or a primary's replication stream is replayed, nothing expires. */
    public void setReplaying(boolean replaying) {
        this.replaying = replaying;
    }

    boolean isReplaying() {
        return replaying;
    }

    public PointInTimeView view(PointInTimeView.Listener listener) {
        return new PointInTimeView(databases.values(), listener);
    }

    /** The time against which deadlines are judged. */
    long expiryCutoff() {
        return replaying ? 0 : now;
    }

    boolean marksUse() {
        return marksUse;
    }

    KeyspaceObserver observer() {
        return observer;
    }

    public WriteBudget memory() {
        return memory;
    }

    void count(long usageChange, long fragmentationChange) {
        memoryUsage += usageChange;
        fragmentation += fragmentationChange;
    }

    /** Counts changes that no key's event reports, such as a flush or a change to function libraries. */
    public void countChanges(long count) {
        changes += count;
    }

    void changed(Database db, Bytes key, KeyEvent event) {
        changes += event.counts() ? 1 : 0;
        db.recount();
        observer.changed(db, key, event);
    }
}
