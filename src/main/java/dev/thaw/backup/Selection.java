package dev.thaw.backup;

import dev.thaw.rdb.Entry;
import java.util.function.Predicate;

/** What a reader is going to keep. Only that can conflict between shards; the rest is given out as it comes. */
public record Selection(Predicate<Entry> keys, boolean libraries, boolean moduleData) {
    public static final Selection ALL = new Selection(entry -> true, true, true);
}
