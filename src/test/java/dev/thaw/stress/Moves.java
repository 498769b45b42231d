package dev.thaw.stress;

import dev.thaw.stress.Dice.Batch;
import dev.thaw.stress.Hoard.Sizes;
import dev.thaw.testing.Reply;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The outsized things that a client does to a hoard, each with the sizes that it must leave. */
record Moves(Hoard hoard, Family family, Dice dice, Wire wire) {
    private static final int LONGEST_LOOP = 20_000;
    // Takes a count, the first id, a width and a command, in which "ELEMENT...x" and its id stand for fresh ones.
    private static final String ADDING_LOOP = """
            local padding = string.rep('x', ARGV[3] - 10)
            for i = 0, ARGV[1] - 1 do
              local id, words = string.format('%d', ARGV[2] + i), {}
              for w = 4, #ARGV do
                words[w - 3] = ARGV[w] == 'ELEMENT...' and id or ARGV[w] == 'ELEMENT...x' and id .. padding or ARGV[w]
              end
              redis.call(unpack(words))
            end
            """;

    void makeOne() {
        int roll = dice.below(100);
        if (family == Family.BALLAST) {
            shiftBallast();
        } else if (roll < 35 || sizes().main() == 0) {
            grow();
        } else if (roll < 55) {
            read();
        } else if (roll < 62 && family != Family.KEYS) {
            duplicate();
        } else if (roll < 68 && family != Family.KEYS) {
            write(dice.oneIn(2) ? "DEL copy" : "UNLINK copy", sizes().withCopy(0));
        } else if (roll >= 96) {
            write(dice.oneIn(2) ? "FLUSHDB" : "FLUSHDB ASYNC", Sizes.EMPTY);
        } else {
            switch (family) {
                case STRING -> changeString();
                case LIST, BALLAST -> changeList();
                case SET -> changeSet();
                case HASH -> changeHash();
                case ZSET -> changeSortedSet();
                case STREAM -> changeStream();
                case KEYS -> addAndRemove("DEL");
            }
        }
    }

    /** Adds 20 MB, or if there is no room for that, gives up some share of all. */
    private void shiftBallast() {
        Batch batch = new Batch(200, 100_000);
        if (!hoard.write(wire, family.add(batch.count(), hoard.fresh(batch)), sizes().plus(batch.count()))) {
            int count = dice.upTo(2_000);
            write("LTRIM main " + count + " -1", sizes().plus(-count));
        }
    }

    private void grow() {
        if (family == Family.STRING) {
            int bytes = dice.bytes();
            hoard.write(wire, family.add(1, i -> "s".repeat(bytes)), sizes().plus(bytes));
            return;
        }
        Batch batch = dice.batch();
        IntFunction<String> element = hoard.fresh(batch);
        switch (dice.below(family == Family.STREAM ? 2 : 5)) {
            case 0 ->
                hoard.transact(
                        wire,
                        IntStream.range(0, batch.count())
                                .mapToObj(i -> family.add(1, only -> element.apply(i)))
                                .toList());
            case 1 -> {
                Request template = family.add(1, only -> "ELEMENT...x");
                int count = Math.min(batch.count(), LONGEST_LOOP);
                Request script = Request.of("EVAL", ADDING_LOOP, 0, count, Family.id(element.apply(0)), batch.width());
                hoard.loop(wire, script.and(template.length(), template.word()), count);
            }
            default -> hoard.write(wire, family.add(batch.count(), element), sizes().plus(batch.count()));
        }
    }

    private void read() {
        Request read = Request.of(dice.pick(family.outsizedReads()));
        if (dice.oneIn(5)) {
            read = Request.of("EVAL", "return redis.call(unpack(ARGV))", 0).and(read.length(), read.word());
        }
        hoard.write(wire, read, sizes());
    }

    private void duplicate() {
        Sizes after = sizes().withCopy(sizes().main());
        if (dice.oneIn(2)) {
            write("COPY main copy REPLACE", after);
            return;
        }
        Reply dump = wire.call("DUMP main");
        if (dump.type() == '$') {
            hoard.write(wire, Request.of("RESTORE copy 0", dump.content().latin1(), "REPLACE"), after);
        }
    }

    private void changeString() {
        int bytes = dice.bytes();
        Sizes reaching = sizes().withMain(Math.max(sizes().main(), bytes + 1L));
        switch (dice.below(6)) {
            case 0 ->
                hoard.write(wire, Request.of("SET main", "v".repeat(bytes), "EX", 90_000), sizes().withMain(bytes));
            case 1 -> hoard.write(wire, Request.of("SET main", "w".repeat(bytes), "GET"), sizes().withMain(bytes));
            case 2 -> write("SETRANGE main " + bytes + " r", reaching);
            case 3 -> write("SETBIT main " + 8L * bytes + " 1", reaching);
            case 4 -> write("BITOP NOT copy main", sizes().withCopy(sizes().main()));
            default -> write("GETDEL copy", sizes().withCopy(0));
        }
    }

    private void changeList() {
        int count = dice.count();
        switch (dice.below(5)) {
            case 0 -> write("LPOP main " + count, sizes().plus(-count));
            case 1 -> write("LMPOP 1 main RIGHT COUNT " + count, sizes().plus(-count));
            case 2 -> write("BLMPOP 0.01 1 main LEFT COUNT " + count, sizes().plus(-count));
            case 3 -> write("LTRIM main " + count + " -1", sizes().plus(-count));
            default -> write("SORT main ALPHA STORE copy", sizes().withCopy(sizes().main()));
        }
    }

    private void changeSet() {
        int count = dice.count();
        switch (dice.below(4)) {
            case 0, 1 -> write("SPOP main " + count, sizes().plus(-count));
            case 2 -> addAndRemove("SREM main");
            default -> store("SUNIONSTORE copy main main", "SINTERSTORE copy main main", "SDIFFSTORE copy main none");
        }
    }

    private void changeHash() {
        switch (dice.below(3)) {
            case 0 -> addAndRemove("HDEL main");
            case 1 -> addAndRemove("HEXPIREAT main 1 FIELDS %d");
            default -> addAndThen("HEXPIRE main 90000 FIELDS %d", false);
        }
    }

    private void changeSortedSet() {
        int count = dice.count();
        switch (dice.below(6)) {
            case 0 -> write("ZPOPMIN main " + count, sizes().plus(-count));
            case 1 -> write("ZMPOP 1 main MAX COUNT " + count, sizes().plus(-count));
            case 2 -> write("ZREMRANGEBYRANK main 0 " + (count - 1), sizes().plus(-count));
            case 3 -> addAndRemove("ZREM main");
            default ->
                store(
                        "ZUNIONSTORE copy 2 main main",
                        "ZINTERSTORE copy 2 main main",
                        "ZDIFFSTORE copy 2 main none",
                        "ZRANGESTORE copy main 0 -1");
        }
    }

    private void changeStream() {
        long length = sizes().main();
        if (dice.oneIn(4)) {
            int kept = dice.count();
            write("XTRIM main MAXLEN " + kept, sizes().withMain(Math.min(length, kept)));
        } else if (write("XGROUP DESTROY main readers", sizes().withPending(0))
                && write("XGROUP CREATE main readers 0", sizes())
                && write("XREADGROUP GROUP readers first STREAMS main >", sizes().withPending(length))) {
            write(
                    dice.pick(List.of(
                            "XREADGROUP GROUP readers first STREAMS main 0",
                            "XAUTOCLAIM main readers second 0 0 COUNT 10000000",
                            "XPENDING main readers - + 10000000",
                            "XINFO STREAM main FULL COUNT 0")),
                    sizes());
        }
    }

    private void store(String... ways) {
        write(dice.pick(List.of(ways)), sizes().withCopy(sizes().main()));
    }

    private void addAndRemove(String command) {
        addAndThen(command, true);
    }

    /** Adds a batch, then names all of it after the command, in which {@code %d} stands for the count. */
    private void addAndThen(String command, boolean removes) {
        Batch batch = dice.batch();
        int count = batch.count();
        IntFunction<String> element = hoard.fresh(batch);
        IntFunction<String> name =
                family == Family.HASH || family == Family.KEYS ? i -> Family.id(element.apply(i)) : element;
        if (hoard.write(wire, family.add(count, element), sizes().plus(count))) {
            hoard.write(
                    wire, Request.of(command.formatted(count)).and(count, name), sizes().plus(removes ? -count : 0));
        }
    }

    private boolean write(String line, Sizes after) {
        return hoard.write(wire, Request.of(line), after);
    }

    private Sizes sizes() {
        return hoard.sizes();
    }
}
