package dev.thaw.stress;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Reply;
import java.util.List;
import java.util.stream.Stream;

/** Moves one unit at a time between two accounts and counts the transfers, so that a lost or split one shows. */
final class Ledger implements Worker {
    private static final String TRANSFER =
            "redis.call('DECR', KEYS[1]) %s redis.call('INCR', KEYS[2]) return redis.call('INCR', KEYS[3])";

    private final Dice dice;
    private final String from;
    private final String to;
    private final String count;
    private long acknowledged;
    private int inFlight;
    private String lastRefusal = "none";

    Ledger(String name, Dice dice) {
        this.dice = dice;
        from = name + ":from";
        to = name + ":to";
        count = name + ":count";
    }

    long acknowledged() {
        return acknowledged;
    }

    @Override
    public void resume(Wire wire) {
        Reply reply = wire.call("MGET", from, to, count);
        assertThat(reply.items()).as("%s: %s", count, reply).hasSize(3);
        List<Long> held = reply.items().stream()
                .map(item -> item.content().isEmpty() ? 0 : item.number())
                .toList();
        long transfers = held.get(2);
        assertThat(held).as("%s: no transfer is split", count).containsExactly(-transfers, transfers, transfers);
        assertThat(transfers).as("%s: transfers", count).isBetween(acknowledged, acknowledged + inFlight);
        acknowledged = transfers;
        inFlight = 0;
    }

    @Override
    public void step(Wire wire) {
        List<List<Request>> transfers =
                Stream.generate(this::transfer).limit(1 + dice.below(3)).toList();
        inFlight = transfers.size();
        wire.send(transfers.stream().flatMap(List::stream).toList());
        for (List<Request> transfer : transfers) {
            transfer.stream().skip(1).forEach(queued -> wire.skim());
            Answer answer = wire.skim();
            if (answer.refusals() == 0) {
                acknowledged++;
            } else {
                lastRefusal = transfer + ", answered by " + answer;
            }
            inFlight--;
        }
        resume(wire);
        dice.pause(20);
    }

    private List<Request> transfer() {
        return switch (dice.below(3)) {
            case 0 ->
                Stream.of("MULTI", "DECR " + from, "INCR " + to, "INCR " + count, "EXEC")
                        .map(Request::of)
                        .toList();
            case 1 -> List.of(Request.of("MULTI"), script(), Request.of("EXEC"));
            default -> List.of(script());
        };
    }

    private Request script() {
        String delay = dice.oneIn(2) ? "" : "for i = 1, tonumber(ARGV[1]) do end";
        return Request.of("EVAL", TRANSFER.formatted(delay), 3, from, to, count, dice.upTo(1_000_000));
    }

    @Override
    public String toString() {
        return count + ": " + acknowledged + " acknowledged; last refusal " + lastRefusal;
    }
}
