package dev.thaw.family.data.support;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.command.Call;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.value.SortedSetValue;
import java.util.stream.Stream;

/** Stores a sorted set that came from an option which Redis 7.4 lacks, and so cannot be propagated as it was asked for. */
public final class StoredResult {
    private static final int MAX_SCORE_LENGTH = 32;

    private StoredResult() {}

    /** Propagates a DEL, and then the members. */
    public static void putAndRestate(Call call, Bytes key, SortedSetValue result, KeyEvent event) {
        if (result.isEmptyCollection() && !call.db().contains(key)) {
            return;
        }
        long memberBytes = result.members(0, result.size(), false)
                .mapToLong(entry -> EffectSize.ofWord(entry.member().length()) + EffectSize.ofWord(MAX_SCORE_LENGTH))
                .sum();
        call.db()
                .memory()
                .reserveWrite(0, memberBytes + (1 + EffectSize.commandsFor(result.size())) * EffectSize.ofCommand(key));
        call.db().putResult(key, result, event);
        call.propagateAs("DEL", key);
        for (int from = 0; from < result.size(); from += EffectSize.MAX_ELEMENTS) {
            call.propagateAs(
                    "ZADD",
                    key,
                    result.members(from, Math.min(result.size(), from + EffectSize.MAX_ELEMENTS), false)
                            .flatMap(entry -> Stream.of(Doubles.format(entry.score()), entry.member()))
                            .toList());
        }
    }
}
