package dev.thaw.family.data.string;

import static dev.thaw.command.CommandException.check;

import dev.thaw.bytes.Bytes;
import dev.thaw.family.data.support.Span;
import dev.thaw.memory.MemoryBudget;
import java.util.ArrayList;
import java.util.List;

/** A longest common subsequence of two strings, and the unbroken runs that make it up, last first. */
record CommonSubsequence(Bytes text, List<Run> runs) {
    /** Where a run starts in each string. */
    record Run(int left, int right, int length) {}

    static CommonSubsequence of(Bytes left, Bytes right, MemoryBudget budget) {
        int width = right.length() + 1;
        long cells = (left.length() + 1L) * width;
        check(
                cells <= Span.MAX_STRING_LENGTH / Integer.BYTES,
                "Insufficient memory, transient memory for LCS exceeds proto-max-bulk-len");
        budget.reserve(Integer.BYTES * cells);
        // At i * width + j: the length of the answer for the first i and j bytes.
        int[] lengths = new int[(int) cells];
        for (int i = 1; i <= left.length(); i++) {
            for (int j = 1, at = i * width + 1; j < width; j++, at++) {
                lengths[at] = left.at(i - 1) == right.at(j - 1)
                        ? lengths[at - width - 1] + 1
                        : Math.max(lengths[at - width], lengths[at - 1]);
            }
        }
        return traceBack(left, right, lengths);
    }

    // Of equally long answers, the one that Redis gives comes from stepping along the second string on a tie.
    private static CommonSubsequence traceBack(Bytes left, Bytes right, int[] lengths) {
        int width = right.length() + 1;
        byte[] text = new byte[lengths[lengths.length - 1]];
        List<Run> runs = new ArrayList<>();
        int i = left.length();
        int j = right.length();
        while (i > 0 && j > 0) {
            int end = i;
            for (; i > 0 && j > 0 && left.at(i - 1) == right.at(j - 1); i--, j--) {
                text[lengths[i * width + j] - 1] = (byte) left.at(i - 1);
            }
            if (i < end) {
                runs.add(new Run(i, j, end - i));
            } else if (lengths[(i - 1) * width + j] > lengths[i * width + j - 1]) {
                i--;
            } else {
                j--;
            }
        }
        return new CommonSubsequence(Bytes.wrap(text), runs);
    }

    List<Run> runsOfAtLeast(long length) {
        return runs.stream().filter(run -> run.length >= length).toList();
    }
}
