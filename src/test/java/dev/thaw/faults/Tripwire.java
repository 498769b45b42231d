package dev.thaw.faults;

import dev.thaw.memory.NoRoomException;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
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
    private static final Set<String> WAYS_IN =
            Set.of("Engine.receive", "Engine.tick", "Engine.guard", "Recovery.guard");

    private static volatile @Nullable Fault armed;
    private static int stepsLeft;
    private static final Queue<Throwable> THROWN = new ArrayDeque<>();

    private Tripwire() {}

    /** Runs some work with a fault at one of its steps. Returns what was thrown there, or nothing if it has fewer steps. */
    static Optional<Throwable> trip(Fault fault, int step, Runnable work) {
        stepsLeft = step;
        armed = fault;
        try {
            work.run();
        } finally {
            armed = null;
        }
        return Optional.ofNullable(THROWN.poll());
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
        if (armed != fault || !(Thread.currentThread() == TESTER || isOnScriptThread())) {
            return false;
        }
        return (stepsLeft != 0 || isInsideTurn()) && stepsLeft-- == 0;
    }

    private static boolean isOnScriptThread() {
        return Thread.currentThread().getName().equals("thaw-script");
    }

    /** The test uses the product too, to make its requests; and the call that enters a guard is not yet inside it. */
    private static boolean isInsideTurn() {
        return StackWalker.getInstance().walk(frames -> {
            Iterator<String> callers = frames.map(frame ->
                            frame.getClassName().substring(frame.getClassName().lastIndexOf('.') + 1) + "."
                                    + frame.getMethodName())
                    .dropWhile(caller -> caller.startsWith("Tripwire."))
                    .iterator();
            boolean inside = isOnScriptThread();
            if (WAYS_IN.contains(callers.next())) {
                return false;
            }
            while (!inside && callers.hasNext()) {
                inside = WAYS_IN.contains(callers.next());
            }
            return inside;
        });
    }

    private static <T extends Throwable> T noted(T fault) {
        THROWN.add(fault);
        return fault;
    }
}
