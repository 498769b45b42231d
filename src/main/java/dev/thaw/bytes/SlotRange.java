package dev.thaw.bytes;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The hash slots from one to another, both included. */
public record SlotRange(int first, int last) {
    private static final Pattern FORM = Pattern.compile("(\\d{1,5})(?:-(\\d{1,5}))?");

    /** Reads {@code 0-5460}, or one slot alone. */
    public static Optional<SlotRange> parse(String text) {
        Matcher ends = FORM.matcher(text);
        if (ends.matches()) {
            int first = Integer.parseInt(ends.group(1));
            int last = ends.group(2) == null ? first : Integer.parseInt(ends.group(2));
            if (first <= last && last < HashSlot.COUNT) {
                return Optional.of(new SlotRange(first, last));
            }
        }
        return Optional.empty();
    }

    /** The ranges that {@code redis-cli --cluster create} gives to this many primaries, in their order. */
    public static List<SlotRange> dealtTo(int primaries) {
        // redis-cli sums in single precision, and with many primaries its rounding errors move some boundaries.
        float share = HashSlot.COUNT / (float) primaries;
        float dealt = 0;
        List<SlotRange> ranges = new ArrayList<>();
        for (int first = 0; ranges.size() < primaries; dealt += share) {
            int last = ranges.size() == primaries - 1 ? HashSlot.COUNT - 1 : Math.round(dealt + share - 1);
            ranges.add(new SlotRange(first, last));
            first = last + 1;
        }
        return ranges;
    }

    public boolean contains(int slot) {
        return first <= slot && slot <= last;
    }

    @Override
    public String toString() {
        return first + "-" + last;
    }
}
