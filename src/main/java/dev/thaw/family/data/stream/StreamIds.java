package dev.thaw.family.data.stream;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.command.Call;
import dev.thaw.command.CommandException;
import dev.thaw.family.data.support.EffectSize;
import dev.thaw.value.StreamId;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** The ways in which commands write the ids of entries. */
final class StreamIds {
    private static final int MAX_LENGTH = 127;
    private static final int MAX_PRINTED_LENGTH = 41;

    private StreamIds() {}

    /** {@code time-sequence}, or {@code time} alone. */
    static Optional<StreamId> tryParse(Bytes word, long missingSequence) {
        int dash = word.indexOf('-');
        OptionalLong time = Integers.parseUnsigned(dash < 0 ? word : word.slice(0, dash));
        OptionalLong sequence =
                dash < 0 ? OptionalLong.of(missingSequence) : Integers.parseUnsigned(word.slice(dash + 1));
        return word.length() <= MAX_LENGTH && time.isPresent() && sequence.isPresent()
                ? Optional.of(new StreamId(time.getAsLong(), sequence.getAsLong()))
                : Optional.empty();
    }

    static StreamId exact(Bytes word) {
        return tryParse(word, 0).orElseThrow(StreamIds::invalid);
    }

    static List<StreamId> allExact(List<Bytes> words) {
        return words.stream().map(StreamIds::exact).toList();
    }

    /** Takes {@code -} and {@code +} too. */
    static StreamId orExtreme(Bytes word, long missingSequence) {
        if (word.is("-") || word.is("+")) {
            return word.is("-") ? StreamId.MIN : StreamId.MAX;
        }
        return tryParse(word, missingSequence).orElseThrow(StreamIds::invalid);
    }

    /** The first id of an interval. A leading {@code (} leaves the id itself out. */
    static StreamId start(Bytes word) {
        return isExclusive(word)
                ? exact(word.slice(1))
                        .next()
                        .orElseThrow(() -> CommandException.of("invalid start ID for the interval"))
                : orExtreme(word, 0);
    }

    static StreamId end(Bytes word) {
        return isExclusive(word)
                ? tryParse(word.slice(1), -1)
                        .orElseThrow(StreamIds::invalid)
                        .previous()
                        .orElseThrow(() -> CommandException.of("invalid end ID for the interval"))
                : orExtreme(word, -1);
    }

    /** The size of the commands that propagate so many ids, in batches that each begin with these names. */
    static long effectBytes(long ids, Bytes... names) {
        return ids * EffectSize.ofWord(MAX_PRINTED_LENGTH) + EffectSize.commandsFor(ids) * EffectSize.ofCommand(names);
    }

    static void propagateDeletion(Call call, Bytes key, List<StreamId> ids) {
        for (int from = 0; from < ids.size(); from += EffectSize.MAX_ELEMENTS) {
            call.propagateAs("XDEL", key, ids.subList(from, Math.min(ids.size(), from + EffectSize.MAX_ELEMENTS)));
        }
    }

    static CommandException invalid() {
        return CommandException.of("Invalid stream ID specified as stream command argument");
    }

    private static boolean isExclusive(Bytes word) {
        return word.length() > 1 && word.at(0) == '(';
    }
}
