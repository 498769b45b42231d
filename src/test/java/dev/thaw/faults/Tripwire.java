package dev.thaw.faults;

import dev.thaw.memory.NoRoomException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Counts the steps that rewritten product code takes, and throws at a chosen one. See {@link TripwireLoader}. */
public final class Tripwire {
    /** What goes wrong, and at which steps it can. */
    enum Fault {
        /** The memory budget refuses, at any of its questions. */
        REFUSAL,
        /** An allocation fails, or a method throws as it is entered. */
        FAILURE
    }

    private static final Thread TESTER = Thread.currentThread();

    private static volatile @Nullable Fault armed;
    private static int stepsLeft;
    private static @Nullable Throwable thrown;

    private Tripwire() {}

    /** Runs some work with a fault at one of its steps. Returns what was thrown there, or nothing if it has fewer steps. */
    static Optional<Throwable> trip(Fault fault, int step, Runnable work) {
        stepsLeft = step;
        thrown = null;
        armed = fault;
        try {
            work.run();
        } finally {
            armed = null;
        }
        return Optional.ofNullable(thrown);
    }

    public static void atAllocation() {
        if (isDue(Fault.FAILURE)) {
            throw noted(new OutOfMemoryError("injected"));
        }
    }

    public static void atEntry() {
        if (isDue(Fault.FAILURE)) {
            throw noted(new IllegalStateException("injected"));
        }
    }

    public static void atBudget() {
        if (isDue(Fault.REFUSAL)) {
            throw noted(NoRoomException.forWork());
        }
    }

    private static boolean isDue(Fault fault) {
        Thread thread = Thread.currentThread();
        return armed == fault && (thread == TESTER || thread.getName().equals("thaw-script")) && stepsLeft-- == 0;
    }

    private static <T extends Throwable> T noted(T fault) {
        thrown = fault;
        return fault;
    }
}
