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
import java.util.OptionalLong;

/** The trimming options of XADD and XTRIM. */
final class Trimming {
    static final String SYNTAX = "<MAXLEN | MINID> [= | ~] threshold [LIMIT count]";

    private boolean given;
    private boolean approximate;
    private long maxLength = Long.MAX_VALUE;
    private StreamId minId = StreamId.MIN;
    private OptionalLong limit = OptionalLong.empty();

    /** Takes one option, if the next is one of these. */
    boolean accept(Arguments args) {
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

    /** Returns how many entries went. What ~ removes depends on the nodes, so the exact outcome is propagated. */
    long applyTo(Call call, Bytes key, Edit<StreamValue> stream) {
        if (!given) {
            return 0;
        }
        long perNode = call.setting(Directives.STREAM_NODE_MAX_ENTRIES);
        long most = limit.orElse(approximate ? 100 * (perNode == 0 ? 100 : Math.min(perNode, 10_000)) : 0);
        long removed = stream.value()
                .trim(new StreamValue.Trim(maxLength, minId, approximate, most == 0 ? Long.MAX_VALUE : most));
        if (removed > 0) {
            stream.commit(KeyEvent.stream("xtrim"));
            call.propagateAs("XTRIM", key, "MAXLEN", stream.value().size());
        }
        return removed;
    }
}
