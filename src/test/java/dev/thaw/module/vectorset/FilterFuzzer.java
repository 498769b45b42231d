package dev.thaw.module.vectorset;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.CommandException;
import dev.thaw.memory.MemoryBudget;

/** VSIM's filters. The input is an expression, a line feed, and the attributes to try it on. */
public final class FilterFuzzer {
    private FilterFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        Bytes text = Bytes.wrap(input);
        int end = Math.max(0, text.indexOf('\n'));
        try {
            FilterParser.parse(text.slice(0, end), MemoryBudget.UNLIMITED)
                    .accepts(text.slice(end), MemoryBudget.UNLIMITED);
        } catch (CommandException malformed) {
            // A refusal is a sound answer.
        }
    }
}
