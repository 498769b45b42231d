package dev.thaw.tools;

import dev.thaw.bytes.Figures;
import dev.thaw.rdb.Entry;
import dev.thaw.value.Deadline;
import java.io.IOException;
import java.util.StringJoiner;
import java.util.function.Consumer;

/** Says how much of the output has expired by now, and so will be gone as soon as a server loads it. */
final class ExpiryNotice extends ForwardingSink {
    private final Consumer<String> notices;
    private final long now;
    private long keys;
    private long members;

    ExpiryNotice(ToolContext context, EntrySink next) {
        super(next);
        this.notices = context.notices();
        this.now = context.now().toEpochMilli();
    }

    @Override
    public void key(Entry entry) throws IOException, ToolException {
        long expired = entry.contents().countExpired(now);
        if (Deadline.hasPassed(Deadline.of(entry.expiresAt()), now) || (expired > 0 && expired == entry.elements())) {
            keys++;
        } else {
            members += expired;
        }
        super.key(entry);
    }

    @Override
    public void finish() throws IOException, ToolException {
        super.finish();
        StringJoiner doomed = new StringJoiner(" and ");
        if (keys > 0) {
            doomed.add(Figures.count(keys, "key"));
        }
        if (members > 0) {
            doomed.add(Figures.count(members, "member") + " of hashes or sets");
        }
        if (doomed.length() > 0) {
            notices.accept(
                    doomed
                            + " will expire on arrival; --expiry shift gives back the time that was left, and --expiry drop removes times to live.");
        }
    }
}
