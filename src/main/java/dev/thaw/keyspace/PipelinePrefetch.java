package dev.thaw.keyspace;

import dev.thaw.bytes.Bytes;
import dev.thaw.resp.Request;
import dev.thaw.value.ExpiringMembers;
import dev.thaw.value.HashIndex;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.Value;
import java.util.List;

/**
 * Brings what a pipeline is about to look up into the processor's cache, so that the misses overlap. It guesses from the
 * places of the words, and a wrong guess changes nothing. It runs outside any command, and so must not fail.
 */
public final class PipelinePrefetch {
    private static final int MIN_REQUESTS = 4;
    private static final int MAX_REQUESTS = 2048;
    private static final int KEY = 1;
    private static final int MEMBER = 2;
    // In ZADD and ZINCRBY a number comes before the member.
    private static final int SCORED_MEMBER = 3;

    private PipelinePrefetch() {}

    public static void run(Database db, List<Request> requests) {
        int count = requests.size();
        if (count < MIN_REQUESTS || count > MAX_REQUESTS) {
            return;
        }
        Bytes key = wordOf(requests.get(0), KEY);
        // A pipeline that ends on the key that it began with most likely works on that one throughout.
        if (key.equals(wordOf(requests.get(count - 1), KEY))) {
            prefetchMembers(db.table(), key, requests);
        } else {
            db.table().prefetch(count, i -> wordOf(requests.get(i), KEY), true);
        }
    }

    private static void prefetchMembers(KeyTable table, Bytes key, List<Request> requests) {
        int handle = table.findInMemory(key);
        Value value = handle == HashIndex.ABSENT ? null : table.attachedValue(handle);
        if (value instanceof ExpiringMembers collection) {
            collection.prefetch(requests.size(), i -> wordOf(requests.get(i), MEMBER));
        } else if (value instanceof SortedSetValue set) {
            set.prefetch(requests.size(), i -> wordOf(requests.get(i), SCORED_MEMBER));
        }
    }

    /** The word at a place, or the last of a request that is shorter. */
    private static Bytes wordOf(Request request, int place) {
        return request.words().get(Math.min(place, request.words().size() - 1));
    }
}
