package dev.thaw.family.data.hyperloglog;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.CommandException;
import java.io.ByteArrayOutputStream;
import java.util.StringJoiner;

/**
 * Registers as runs of equal values.
 *
 * <pre>
 * 00nnnnnn  n + 1 zeros       01nnnnnn nnnnnnnn  n + 1 zeros       1vvvvvnn  n + 1 times the value v + 1
 * </pre>
 */
final class SparseRegisters {
    static final int MAX_VALUE = 32;

    private static final int MAX_SHORT_ZEROS = 64;
    private static final int MAX_REPEATS = 4;

    private interface RunVisitor {
        void visit(int start, int end, int value);
    }

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private int runValue;
    private int runLength;

    private SparseRegisters() {}

    static Bytes of(byte[] registers) {
        SparseRegisters runs = new SparseRegisters();
        for (byte value : registers) {
            runs.append(value, 1);
        }
        return runs.finish();
    }

    static int get(Bytes runs, int index) {
        int[] found = new int[1];
        forEach(runs, (start, end, value) -> found[0] = start <= index ? value : found[0]);
        return found[0];
    }

    static Bytes with(Bytes runs, int index, int newValue) {
        SparseRegisters changed = new SparseRegisters();
        forEach(runs, (start, end, value) -> {
            if (start <= index && index < end) {
                changed.append(value, index - start);
                changed.append(newValue, 1);
                changed.append(value, end - index - 1);
            } else {
                changed.append(value, end - start);
            }
        });
        return changed.finish();
    }

    static void raise(Bytes runs, byte[] registers) {
        forEach(runs, (start, end, value) -> {
            for (int i = start; value > 0 && i < end; i++) {
                registers[i] = (byte) Math.max(registers[i], value);
            }
        });
    }

    static String describe(Bytes runs) {
        StringJoiner text = new StringJoiner(" ");
        forEach(
                runs,
                (start, end, value) ->
                        text.add((value > 0 ? "v:" + value + "," : end - start > MAX_SHORT_ZEROS ? "Z:" : "z:")
                                + (end - start)));
        return text.toString();
    }

    private static void forEach(Bytes runs, RunVisitor visitor) {
        int start = 0;
        for (int at = 0; at < runs.length(); ) {
            int code = runs.at(at++);
            boolean wide = code >> 6 == 1;
            requireSound(!wide || at < runs.length());
            int end = start + 1 + (wide ? ((code & 63) << 8) | runs.at(at++) : code & (code < 128 ? 63 : 3));
            requireSound(end <= HyperLogLog.REGISTERS);
            visitor.visit(start, end, code < 128 ? 0 : 1 + ((code >> 2) & 31));
            start = end;
        }
        requireSound(start == HyperLogLog.REGISTERS);
    }

    private static void requireSound(boolean condition) {
        if (!condition) {
            throw CommandException.withCode("INVALIDOBJ", "Corrupted HLL object detected")
                    .causedByData();
        }
    }

    private void append(int value, int count) {
        if (count > 0 && value != runValue) {
            writeRun();
            runValue = value;
        }
        runLength += count;
    }

    private void writeRun() {
        while (runLength > 0) {
            int count = runValue == 0 ? runLength : Math.min(runLength, MAX_REPEATS);
            if (count > MAX_SHORT_ZEROS) {
                out.write(0x40 | ((count - 1) >> 8));
            }
            out.write(runValue == 0 ? count - 1 : 0x80 | ((runValue - 1) << 2) | (count - 1));
            runLength -= count;
        }
    }

    private Bytes finish() {
        writeRun();
        return Bytes.wrap(out.toByteArray());
    }
}
