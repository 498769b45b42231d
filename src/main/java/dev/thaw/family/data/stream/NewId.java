package dev.thaw.family.data.stream;

import static dev.thaw.command.CommandException.checkData;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.CommandException;
import dev.thaw.value.StreamId;
import java.util.OptionalLong;

/** The id that XADD is given: {@code *}, {@code time-*}, or a whole one. */
record NewId(OptionalLong time, OptionalLong sequence) {
    private static final Bytes ANY_SEQUENCE = Bytes.of("-*");

    static NewId parse(Bytes word) {
        if (word.is("*")) {
            return new NewId(OptionalLong.empty(), OptionalLong.empty());
        }
        int dash = word.indexOf('-');
        if (dash >= 0 && word.slice(dash).equals(ANY_SEQUENCE)) {
            return new NewId(
                    OptionalLong.of(StreamIds.exact(word.slice(0, dash)).time()), OptionalLong.empty());
        }
        return of(StreamIds.exact(word));
    }

    static NewId of(StreamId id) {
        return new NewId(OptionalLong.of(id.time()), OptionalLong.of(id.sequence()));
    }

    boolean isAutomatic() {
        return time.isEmpty();
    }

    boolean isZero() {
        return time.orElse(1) == 0 && sequence.orElse(1) == 0;
    }

    StreamId after(StreamId last, long now) {
        StreamId next = last.next()
                .orElseThrow(() -> CommandException.of(
                                "The stream has exhausted the last possible ID, unable to add more items")
                        .causedByData());
        long millis = time.orElse(now);
        StreamId id = new StreamId(millis, sequence.orElse(millis == last.time() ? last.sequence() + 1 : 0));
        checkData(
                id.isAfter(last) || time.isEmpty(),
                "The ID specified in XADD is equal or smaller than the target stream top item");
        return id.isAfter(last) ? id : next;
    }
}
