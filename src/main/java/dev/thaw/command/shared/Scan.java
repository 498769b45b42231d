package dev.thaw.command.shared;

import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Glob;
import dev.thaw.bytes.Integers;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandException;
import dev.thaw.resp.ReplyWriter;
import java.util.List;
import java.util.Optional;

/** The arguments and the reply of SCAN and its kin. */
public record Scan(long cursor, Glob pattern, long count, Optional<Bytes> type, boolean withValues) {
    private static final long DEFAULT_COUNT = 10;

    public static long readCursor(Arguments args) {
        return Integers.parseUnsigned(args.next()).orElseThrow(() -> CommandException.of("invalid cursor"));
    }

    public static Scan readOptions(long cursor, Arguments args) {
        String command = args.command().name();
        Glob pattern = Glob.ANY;
        long count = DEFAULT_COUNT;
        Optional<Bytes> type = Optional.empty();
        boolean withValues = true;
        while (args.hasNext()) {
            if (args.accept("MATCH")) {
                pattern = Glob.of(args.next());
            } else if (args.accept("COUNT")) {
                count = args.nextLong();
                checkSyntax(count >= 1);
            } else if (command.equals("scan") && args.accept("TYPE")) {
                type = Optional.of(args.next());
            } else if (args.accept("NOVALUES")) {
                check(command.equals("hscan"), "NOVALUES option can only be used in HSCAN");
                withValues = false;
            } else {
                throw CommandException.syntax();
            }
        }
        return new Scan(cursor, pattern, count, type, withValues);
    }

    public static void reply(ReplyWriter reply, long nextCursor, List<Bytes> found) {
        reply.array(2).bulk(Bytes.of(nextCursor)).bulks(found);
    }
}
