package dev.thaw.family.data.support;

import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Glob;
import dev.thaw.bytes.Integers;
import dev.thaw.command.Arguments;
import dev.thaw.command.Command;
import dev.thaw.command.CommandException;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.Type;
import dev.thaw.value.Value;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;

/** The arguments and the reply of SCAN and its kin. */
public record Scan(long cursor, Glob pattern, long count, Optional<Bytes> type, boolean withValues) {
    private static final long DEFAULT_COUNT = 10;

    public static long readCursor(Arguments args) {
        return Integers.parseUnsigned(args.next()).orElseThrow(() -> CommandException.of("invalid cursor"));
    }

    /** Reads the options of a scan {@code over} a collection of that type, or over the keys if there is none. */
    public static Scan readOptions(long cursor, Arguments args, Optional<Type<?>> over) {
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
            } else if (over.isEmpty() && args.accept("TYPE")) {
                type = Optional.of(args.next());
            } else if (args.accept("NOVALUES")) {
                check(over.equals(Optional.of(Type.HASH)), "NOVALUES option can only be used in HSCAN");
                withValues = false;
            } else if (over.equals(Optional.of(Type.ZSET)) && args.accept("NOSCORES")) {
                withValues = false;
            } else {
                throw CommandException.syntax();
            }
        }
        return new Scan(cursor, pattern, count, type, withValues);
    }

    /** Scans one collection, taking each member with what goes after it in the reply. */
    public interface Source<V> {
        long scan(V collection, long cursor, long count, BiConsumer<Bytes, List<Bytes>> visitor);
    }

    /** The handler of HSCAN, SSCAN or ZSCAN. */
    public static <V extends Value> Command.DataHandler over(Type<V> type, Source<V> source) {
        return (db, args, reply) -> {
            Bytes key = args.next();
            long cursor = readCursor(args);
            Optional<V> collection = db.lookupRead(key, type);
            if (collection.isEmpty()) {
                reply(reply, found -> 0);
                return;
            }
            Scan scan = readOptions(cursor, args, Optional.of(type));
            reply(
                    reply,
                    found -> source.scan(collection.get(), cursor, scan.count, (member, extras) -> {
                        if (scan.pattern.matches(member)) {
                            found.accept(member);
                            if (scan.withValues) {
                                extras.forEach(found);
                            }
                        }
                    }));
        };
    }

    /** The step gives what it finds and returns the next cursor. It must change nothing, as it may be taken twice. */
    public static void reply(ReplyWriter reply, ToLongFunction<Consumer<Bytes>> step) {
        long[] next = new long[1];
        Listing<Bytes> found = Listing.ofBytes(visitor -> next[0] = step.applyAsLong(visitor));
        found.reply(reply.array(2).bulk(Bytes.of(next[0])), reply::bulk);
    }
}
