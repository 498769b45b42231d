package dev.thaw.family.data.stream;

import static dev.thaw.command.CommandException.check;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.config.Directives;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** The trimming options of XADD and XTRIM. */
final class Trimming {
    static final String SYNTAX = "<MAXLEN | MINID> [= | ~] threshold [LIMIT count]";

    private static final long BYTES_PER_ID = 40;

    private References references = References.KEEPREF;
    private boolean hasReferences;
    private boolean given;
    private boolean approximate;
    private long maxLength = Long.MAX_VALUE;
    private StreamId minId = StreamId.MIN;
    private OptionalLong limit = OptionalLong.empty();

    /** Takes one option, if the next is one of these. */
    boolean accept(Arguments args) {
        Optional<References> named = hasReferences ? Optional.empty() : args.accept(References.values());
        if (named.isPresent()) {
            references = named.get();
            hasReferences = true;
            return true;
        }
        boolean byLength = args.accept("MAXLEN", 1);
        if (byLength || args.accept("MINID", 1)) {
            check(!given, "syntax error, MAXLEN and MINID options at the same time are not compatible");
            given = true;
            approximate = !args.accept("=", 1) && args.accept("~", 1);
            maxLength = byLength ? args.nextLong() : maxLength;
            minId = byLength ? minId : StreamIds.exact(args.next());
            check(maxLength >= 0, "The MAXLEN argument must be >= 0.");
        } else if (args.accept("LIMIT", 1)) {
            limit = OptionalLong.of(args.nextLong());
            check(limit.getAsLong() >= 0, "The LIMIT argument must be >= 0.");
        } else {
            return false;
        }
        return true;
    }

    void checkComplete(Call call, boolean required) {
        // Redis passes on the exact outcome of a ~ with its LIMIT still there.
        limit = call.isTrusted() ? OptionalLong.empty() : limit;
        check(
                given || limit.orElse(0) == 0,
                "syntax error, LIMIT cannot be used without specifying a trimming strategy");
        check(given || !required, "syntax error, XTRIM must be called with a trimming strategy");
        check(approximate || limit.isEmpty(), "syntax error, LIMIT cannot be used without the special ~ option");
    }

    /** Asks for the memory that trimming will need, once so many more entries have been added. */
    void reserve(Call call, Bytes key, StreamValue stream, int added) {
        if (given && references != References.KEEPREF) {
            long[] most = {added};
            StreamValue.Trim widest = new StreamValue.Trim(
                    Math.max(0, maxLength - added), minId, false, trim(call).limit());
            stream.forEachTrimmable(widest, id -> references.forbidsDeleting(stream, id), id -> most[0]++);
            call.db().memory().reserve(BYTES_PER_ID * most[0]);
            call.db().memory().reserveWrite(0, references.effectBytes(key, stream, most[0]));
        }
    }

    /** Returns how many entries went. What ~ removes depends on the nodes, so the exact outcome is propagated. */
    long applyTo(Call call, Bytes key, Edit<StreamValue> stream) {
        if (!given) {
            return 0;
        }
        if (references == References.KEEPREF) {
            return trimOldest(call, key, stream, trim(call));
        }
        StreamValue value = stream.value();
        List<StreamId> ids = new ArrayList<>();
        value.forEachTrimmable(trim(call), id -> references.forbidsDeleting(value, id), ids::add);
        if (ids.isEmpty()) {
            return 0;
        }
        references.drop(call, key, stream, ids);
        long[] upToLast = {0};
        value.forEach(StreamId.MIN, ids.get(ids.size() - 1), false, ids.size() + 1L, entry -> upToLast[0]++);
        if (upToLast[0] == ids.size()) {
            return trimOldest(
                    call,
                    key,
                    stream,
                    new StreamValue.Trim(value.size() - ids.size(), StreamId.MIN, false, Long.MAX_VALUE));
        }
        // Only XDEL can leave gaps in Redis 7.4. It raises the greatest deleted id, which a trim in Redis 8 does not.
        ids.forEach(value::delete);
        stream.commit(KeyEvent.stream("xtrim"));
        StreamIds.propagateDeletion(call, key, ids);
        return ids.size();
    }

    private StreamValue.Trim trim(Call call) {
        long perNode = call.setting(Directives.STREAM_NODE_MAX_ENTRIES);
        long most = limit.orElse(approximate ? 100 * (perNode == 0 ? 100 : Math.min(perNode, 10_000)) : 0);
        return new StreamValue.Trim(maxLength, minId, approximate, most == 0 ? Long.MAX_VALUE : most);
    }

    private static long trimOldest(Call call, Bytes key, Edit<StreamValue> stream, StreamValue.Trim trim) {
        long removed = stream.value().trim(trim);
        if (removed > 0) {
            stream.commit(KeyEvent.stream("xtrim"));
            call.propagateAs("XTRIM", key, "MAXLEN", stream.value().size());
        }
        return removed;
    }
}
