package dev.thaw.family.data.generic;

import static dev.thaw.command.CommandException.checkSyntax;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Flag;
import dev.thaw.family.data.support.IndexRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The options of SORT. A negative count is no limit. */
record SortOptions(
        boolean sorts,
        Bytes by,
        boolean descending,
        boolean alphabetic,
        long offset,
        long count,
        List<Bytes> gets,
        Optional<Bytes> destination) {
    private static final Bytes ELEMENT = Bytes.of("#");

    static SortOptions read(Arguments args) {
        boolean sorts = true;
        Bytes by = ELEMENT;
        boolean descending = false;
        boolean alphabetic = false;
        long offset = 0;
        long count = -1;
        List<Bytes> gets = new ArrayList<>();
        Optional<Bytes> destination = Optional.empty();
        while (args.hasNext()) {
            if (args.peek().is("ASC") || args.peek().is("DESC")) {
                descending = args.next().is("DESC");
            } else if (args.accept("ALPHA")) {
                alphabetic = true;
            } else if (args.accept("LIMIT", 2)) {
                offset = args.nextLong();
                count = args.nextLong();
            } else if (args.accept("BY")) {
                by = args.next();
                sorts &= by.indexOf('*') >= 0;
            } else if (args.accept("GET")) {
                gets.add(args.next());
            } else {
                checkSyntax(args.command().has(Flag.WRITE) && args.accept("STORE"));
                destination = Optional.of(args.next());
            }
        }
        return new SortOptions(
                sorts,
                by,
                descending,
                alphabetic,
                offset,
                count,
                gets.isEmpty() ? List.of(ELEMENT) : gets,
                destination);
    }

    /** The places that LIMIT leaves of so many. */
    IndexRange windowIn(int size) {
        int from = (int) Math.min(Math.max(0, offset), size);
        return new IndexRange(from, count < 0 ? size : from + (int) Math.min(count, size - from));
    }
}
