package dev.thaw.keyspace;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.LittleEndian;
import dev.thaw.value.Value;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Cells of bytes cut from shared pages, so that millions of keys are a few thousand objects to the collector. A page
 * holds cells of one size, and is let go when its last cell is freed. Each cell may have one object attached.
 *
 * <pre>handle: 0 | page (21 bits) | cell in the page (10 bits)</pre>
 */
final class Slabs {
    private static final int CELL_BITS = 10;
    private static final int MAX_CELLS = 1 << CELL_BITS;
    private static final int MAX_PAGES = 1 << (31 - CELL_BITS);
    private static final int PAGE_BYTES = 1 << 16;
    private static final int LEAST_STEP = 4;
    private static final int NONE = -1;
    private static final int PAGES_SAMPLED = 8;

    private @Nullable Page[] pages = new Page[4];
    private int pageCount;
    private long freeBytes;
    // The commonest classes again, by cell size over the least step, since the map is slow to ask for each key.
    private final @Nullable SizeClass[] smallClasses = new SizeClass[384];
    private final Deque<Integer> vacantNumbers = new ArrayDeque<>();
    private final Map<Integer, SizeClass> classes = new HashMap<>();

    /**
     * The size of cell for some bytes. Sizes go up in steps of 4 bytes, and from 128 on in sixteenths, which bounds the
     * waste.
     */
    static int cellSizeFor(int bytes) {
        int step = Math.max(LEAST_STEP, Integer.highestOneBit(bytes) >> 4);
        return Math.addExact(bytes, step - 1) & -step;
    }

    int allocate(int bytes) {
        int cellSize = cellSizeFor(bytes);
        int number = cellSize / LEAST_STEP;
        SizeClass sizeClass = number < smallClasses.length ? smallClasses[number] : null;
        if (sizeClass == null) {
            sizeClass = classes.computeIfAbsent(cellSize, SizeClass::new);
            if (number < smallClasses.length) {
                smallClasses[number] = sizeClass;
            }
        }
        return take(sizeClass);
    }

    /** The bytes of the cells that are free in pages that are held. */
    long freeBytes() {
        return freeBytes;
    }

    /** The handles in use on a page whose cells would all fit in the gaps of other pages. Empty if there is none. */
    int[] handlesOfSparsePage() {
        for (SizeClass sizeClass : classes.values()) {
            if (sizeClass.freeCells >= sizeClass.largestPage() && !sizeClass.withRoom.isEmpty()) {
                return handlesIn(sparsestPage(sizeClass).number);
            }
        }
        return new int[0];
    }

    /** Copies a cell of the {@link #handlesOfSparsePage sparse page}, with its attachment, and returns the copy's handle. */
    int copyToOtherPage(int handle) {
        int copy = take(pageOf(handle).sizeClass);
        System.arraycopy(array(handle), offset(handle), array(copy), offset(copy), cellSize(handle));
        attach(copy, attachment(handle));
        return copy;
    }

    /**
     * Finds the emptiest of a sample of pages, and sends it to the back of the queue for new cells, so that the gaps of
     * all others are filled first.
     */
    private static Page sparsestPage(SizeClass sizeClass) {
        Page sparsest = sizeClass.withRoom.stream()
                .limit(PAGES_SAMPLED)
                .min(Comparator.comparingInt(page -> page.used))
                .orElseThrow();
        sizeClass.withRoom.remove(sparsest);
        sizeClass.withRoom.add(sparsest);
        return sparsest;
    }

    private int take(SizeClass sizeClass) {
        Page page = sizeClass.current;
        if (page == null || page.isFull()) {
            page = sizeClass.withRoom.isEmpty()
                    ? addPage(sizeClass)
                    : sizeClass.withRoom.iterator().next();
            sizeClass.withRoom.remove(page);
            sizeClass.current = page;
        }
        sizeClass.cellsInUse++;
        countFree(sizeClass, -1);
        return (page.number << CELL_BITS) | page.take();
    }

    private void countFree(SizeClass sizeClass, int cells) {
        sizeClass.freeCells += cells;
        freeBytes += (long) cells * sizeClass.cellSize;
    }

    void free(int handle) {
        Page page = pageOf(handle);
        SizeClass sizeClass = page.sizeClass;
        boolean wasFull = page.isFull();
        attach(handle, null);
        page.giveBack(cellOf(handle));
        sizeClass.cellsInUse--;
        countFree(sizeClass, 1);
        boolean isCurrent = page == sizeClass.current;
        if (page.used == 0 && (!isCurrent || page.cellSize > PAGE_BYTES)) {
            sizeClass.withRoom.remove(page);
            sizeClass.current = isCurrent ? null : sizeClass.current;
            pages[page.number] = null;
            countFree(sizeClass, -page.capacity);
            vacantNumbers.push(page.number);
        } else if (wasFull && !isCurrent) {
            sizeClass.withRoom.add(page);
        }
    }

    int pageCount() {
        return pageCount;
    }

    /** The handles in use on one page. */
    int[] handlesIn(int number) {
        Page page = pages[number];
        if (page == null) {
            return new int[0];
        }
        BitSet free = new BitSet();
        for (int cell = page.firstFree; cell != NONE; cell = LittleEndian.getInt(page.data, cell * page.cellSize)) {
            free.set(cell);
        }
        int[] handles = new int[page.used];
        for (int i = 0, cell = free.nextClearBit(0); i < handles.length; i++, cell = free.nextClearBit(cell + 1)) {
            handles[i] = (number << CELL_BITS) | cell;
        }
        return handles;
    }

    /** The array that holds a cell, at {@link #offset}. */
    byte[] array(int handle) {
        return pageOf(handle).data;
    }

    int offset(int handle) {
        return cellOf(handle) * cellSize(handle);
    }

    int cellSize(int handle) {
        return pageOf(handle).cellSize;
    }

    @Nullable
    Value attachment(int handle) {
        @Nullable Value[] attachments = pageOf(handle).attachments;
        return attachments == null ? null : attachments[cellOf(handle)];
    }

    void attach(int handle, @Nullable Value value) {
        Page page = pageOf(handle);
        if (page.attachments == null && value != null) {
            page.attachments = new Value[page.capacity];
        }
        if (page.attachments != null) {
            page.attachments[cellOf(handle)] = value;
        }
    }

    // Pages start small and grow with their class, so that a small database stays small.
    private Page addPage(SizeClass sizeClass) {
        int capacity = Math.min(sizeClass.largestPage(), Math.max(16, sizeClass.cellsInUse));
        if (vacantNumbers.isEmpty()) {
            if (pageCount == MAX_PAGES) {
                throw new IllegalStateException("A database is limited to " + MAX_PAGES + " pages of keys.");
            }
            pages = pageCount < pages.length ? pages : Arrays.copyOf(pages, 2 * pages.length);
            vacantNumbers.push(pageCount++);
        }
        Page page = new Page(vacantNumbers.pop(), sizeClass, capacity);
        pages[page.number] = page;
        countFree(sizeClass, capacity);
        return page;
    }

    private Page pageOf(int handle) {
        return requireNonNull(pages[handle >>> CELL_BITS]);
    }

    private static int cellOf(int handle) {
        return handle & (MAX_CELLS - 1);
    }

    private static final class SizeClass {
        final int cellSize;
        final Set<Page> withRoom = new LinkedHashSet<>(); // never holds the current page
        int cellsInUse;
        int freeCells;

        @Nullable
        Page current;

        SizeClass(int cellSize) {
            this.cellSize = cellSize;
        }

        /** The most cells that a page of this class has. */
        int largestPage() {
            return Math.min(MAX_CELLS, Math.max(1, PAGE_BYTES / cellSize));
        }
    }

    private static final class Page {
        final int number;
        final SizeClass sizeClass;
        final int cellSize;
        final int capacity;
        final byte[] data;

        @Nullable
        Value @Nullable [] attachments;

        int used;
        int firstFree = NONE; // A freed cell starts with the number of the next one.

        Page(int number, SizeClass sizeClass, int capacity) {
            this.number = number;
            this.sizeClass = sizeClass;
            this.cellSize = sizeClass.cellSize;
            this.capacity = capacity;
            this.data = new byte[capacity * cellSize];
        }

        boolean isFull() {
            return used == capacity;
        }

        int take() {
            int cell = firstFree == NONE ? used : firstFree;
            firstFree = firstFree == NONE ? NONE : LittleEndian.getInt(data, cell * cellSize);
            used++;
            return cell;
        }

        void giveBack(int cell) {
            LittleEndian.putInt(data, cell * cellSize, firstFree);
            firstFree = cell;
            used--;
        }
    }
}
