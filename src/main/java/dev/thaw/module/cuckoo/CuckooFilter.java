package dev.thaw.module.cuckoo;

import static dev.thaw.command.CommandException.check;
import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.module.sketch.Chunks;
import dev.thaw.module.sketch.Growth;
import dev.thaw.value.ModuleValue;
import dev.thaw.value.StoredForm;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A cuckoo filter, which gains a table whenever an item finds no place. */
final class CuckooFilter extends ModuleValue {
    enum Outcome {
        ADDED,
        PRESENT,
        FULL
    }

    static final int MAX_LAYERS = 4096;

    private static final int LAYER_OVERHEAD = 48;
    private static final double DELETIONS_BEFORE_COMPACTION = 0.10;

    final Settings settings;
    private final List<Table> tables;
    private long items;
    private long deletions;
    private long bytes;

    CuckooFilter(Settings settings, long items, long deletions, List<byte[]> layers) {
        require(!layers.isEmpty() && layers.size() <= MAX_LAYERS, "it does not have 1 to 4,096 layers");
        this.settings = settings;
        this.items = items;
        this.deletions = deletions;
        this.tables = new ArrayList<>();
        for (byte[] slots : layers) {
            require(slots.length == settings.bytesOfLayer(tables.size()), "a layer has the wrong size");
            append(slots);
        }
    }

    static CuckooFilter create(Settings settings, Growth growth) {
        return blank(settings, 0, 0, 1, growth);
    }

    /** A filter whose slots are all free, whatever its counts say. */
    static CuckooFilter blank(Settings settings, long items, long deletions, int layers, Growth growth) {
        growth.reserve(
                0, IntStream.range(0, layers).mapToLong(settings::bytesOfLayer).sum());
        return new CuckooFilter(
                settings,
                items,
                deletions,
                IntStream.range(0, layers)
                        .mapToObj(i -> new byte[(int) settings.bytesOfLayer(i)])
                        .toList());
    }

    long items() {
        return items;
    }

    long deletions() {
        return deletions;
    }

    long bytes() {
        return bytes;
    }

    List<Table> tables() {
        return Collections.unmodifiableList(tables);
    }

    Chunks chunks() {
        return new Chunks(tables.stream().map(table -> table.slots).toList());
    }

    long count(Bytes item) {
        return count(Table.Tag.of(item));
    }

    /** Whether a layer is needed shows only on trying. So if growth is refused, the items before are taken out again. */
    List<Outcome> addAll(List<Bytes> candidates, boolean onlyIfAbsent, Growth growth) {
        List<Outcome> outcomes = new ArrayList<>(candidates.size());
        Deque<Table.Placement> placed = new ArrayDeque<>(candidates.size());
        int layersBefore = tables.size();
        try {
            for (Bytes item : candidates) {
                Table.Tag tag = Table.Tag.of(item);
                if (onlyIfAbsent && count(tag) > 0) {
                    outcomes.add(Outcome.PRESENT);
                } else {
                    Optional<Table.Placement> placement = place(tag, growth);
                    placement.ifPresent(placed::push);
                    outcomes.add(placement.isPresent() ? Outcome.ADDED : Outcome.FULL);
                }
            }
        } catch (RuntimeException refused) {
            placed.forEach(Table.Placement::undo);
            while (tables.size() > layersBefore) {
                dropLast();
            }
            throw refused;
        }
        items += placed.size();
        return outcomes;
    }

    boolean remove(Bytes item) {
        Table.Tag tag = Table.Tag.of(item);
        for (int i = tables.size() - 1; i >= 0; i--) {
            if (tables.get(i).remove(tag)) {
                items--;
                deletions++;
                if (tables.size() > 1 && (double) deletions > (double) items * DELETIONS_BEFORE_COMPACTION) {
                    compact(false);
                }
                return true;
            }
        }
        return false;
    }

    /**
     * Moves fingerprints to older layers, from the newest down, and tells whether anything changed.
     *
     * @param thorough whether to go on past a layer that cannot be emptied
     */
    boolean compact(boolean thorough) {
        boolean changed = deletions != 0;
        deletions = 0;
        for (int i = tables.size() - 1; i > 0; i--) {
            changed |= tables.get(i).drainInto(tables.subList(0, i)) > 0;
            boolean emptied = tables.get(i).isEmpty();
            if (emptied && i == tables.size() - 1) {
                dropLast();
                changed = true;
            } else if (!emptied && !thorough) {
                break;
            }
        }
        return changed;
    }

    @Override
    public String typeName() {
        return CuckooType.INSTANCE.typeName();
    }

    @Override
    protected StoredForm encode() {
        return CuckooType.encode(this);
    }

    @Override
    protected long memoryUsageOfContent() {
        return bytes + (tables.size() + 2L) * LAYER_OVERHEAD;
    }

    private long count(Table.Tag tag) {
        long count = 0;
        for (Table table : tables) {
            count += table.count(tag);
        }
        return count;
    }

    private Optional<Table.Placement> place(Table.Tag tag, Growth growth) {
        for (int i = tables.size() - 1; i >= 0; i--) {
            int slot = tables.get(i).place(tag);
            if (slot != Table.NONE) {
                return Optional.of(new Table.Placement(tables.get(i), slot, 0));
            }
        }
        Optional<Table.Placement> placement =
                tables.get(tables.size() - 1).placeByEviction(tag, settings.maxIterations());
        if (placement.isPresent() || settings.expansion() == 0) {
            return placement;
        }
        check(tables.size() < MAX_LAYERS, "a cuckoo filter may have at most 4,096 layers");
        long size = settings.bytesOfLayer(tables.size());
        growth.reserve(bytes, size);
        append(new byte[(int) size]);
        return place(tag, growth);
    }

    private void append(byte[] slots) {
        tables.add(new Table(slots, settings.bucketSize()));
        bytes += slots.length;
    }

    private void dropLast() {
        bytes -= tables.remove(tables.size() - 1).slots.length;
    }
}
