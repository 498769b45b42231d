package dev.thaw.stress;

import java.util.Collections;
import java.util.List;

/** Clients that own no data, and take the server's memory and time in other ways. */
final class Nuisances {
    private Nuisances() {}

    static List<Worker> all(Dice dice) {
        Dice forChores = dice.fork();
        Dice forRequests = dice.fork();
        Dice forDeaf = dice.fork();
        return List.of(
                listener("MONITOR", dice.fork()),
                listener("SUBSCRIBE news", dice.fork()),
                listener("PSUBSCRIBE *", dice.fork()),
                wire -> chore(wire, forChores),
                wire -> outsizedRequest(wire, forRequests),
                wire -> askWithoutReading(wire, forDeaf));
    }

    /** Listens for a while, keeping up or not reading at all, and then leaves the server a spell without it. */
    private static Worker listener(String command, Dice dice) {
        return wire -> {
            dice.pause(3000);
            wire.send(List.of(Request.of(command)));
            boolean reads = dice.oneIn(2);
            for (int i = 0; i < 200; i++) {
                if (reads) {
                    wire.drain();
                }
                dice.pause(20);
            }
            wire.close();
        };
    }

    private static void chore(Wire wire, Dice dice) {
        dice.pause(4000);
        // A save or a rewrite may be refused while another runs.
        wire.call(dice.pick(List.of("BGSAVE", "BGREWRITEAOF", "SCRIPT FLUSH")));
    }

    private static void outsizedRequest(Wire wire, Dice dice) {
        int bytes = dice.bytes();
        int count = dice.count();
        Request request = switch (dice.below(9)) {
            case 0 -> Request.of("PUBLISH news", "p".repeat(bytes));
            case 1 -> Request.of("ECHO", "e".repeat(bytes));
            case 2 -> Request.of("EVAL", "return #'" + "l".repeat(bytes) + "'", 0);
            case 3 -> Request.of("EVAL", "local n = 0 " + "n = n + 1 ".repeat(count) + "return n", 0);
            case 4 -> Request.of("EVAL", "local t = {} for i = 1, ARGV[1] * 8 do t[i] = {i} end return t", 0, count);
            case 5 -> Request.of("EVAL", "return #cjson.encode({string.rep('j', ARGV[1]), ARGV})", 0, bytes);
            case 6 -> Request.of("PFADD visitors").and(count, i -> "visitor" + i);
            case 7 -> Request.of("SET fleeting", "f".repeat(bytes), "PX", 1);
            default -> Request.of("MGET").and(count, i -> "absent" + i);
        };
        wire.skim(List.of(request));
        dice.pause(1000);
    }

    private static void askWithoutReading(Wire wire, Dice dice) {
        Family family = dice.pick(List.of(Family.HASH, Family.SET, Family.ZSET, Family.STREAM));
        wire.call("SELECT", family.database());
        wire.send(Collections.nCopies(1 + dice.below(4), Request.of(dice.pick(family.outsizedReads()))));
        dice.pause(4000);
        wire.close();
    }
}
