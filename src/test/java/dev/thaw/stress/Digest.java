package dev.thaw.stress;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Reply;
import dev.thaw.testing.ServerProcess;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** Sums all that a quiet server holds, reading it in pieces that a full heap still has room for. */
final class Digest {
    private static final int MOST_ELEMENTS = 2_000;
    private static final int STRING_PIECE = 1 << 20;

    private final Wire wire;
    private int piece = MOST_ELEMENTS;

    private Digest(Wire wire) {
        this.wire = wire;
    }

    /** A sum for each key, but only one for the database of many keys. */
    static Map<String, Long> of(ServerProcess server) {
        try (Wire wire = new Wire(server)) {
            return new Digest(wire).read();
        }
    }

    private Map<String, Long> read() {
        Map<String, Long> sums = new TreeMap<>();
        for (int database = 0; database < Family.KEYS.database(); database++) {
            call("SELECT", database);
            for (Reply key : call("KEYS *").items()) {
                String name = key.text();
                sums.put(database + "/" + name, value(name));
                sums.put(
                        database + "/" + name + " deadline",
                        call("PEXPIRETIME", name).number());
            }
        }
        call("SELECT", Family.KEYS.database());
        sums.put("many keys", scan("SCAN", keys -> keys.items().isEmpty() ? 0 : values(keys.items())));
        return sums;
    }

    // Each value begins with its key.
    private long values(List<Reply> keys) {
        Reply values =
                wire.call(Request.of("MGET").and(keys.size(), i -> keys.get(i).text()));
        if (values.type() == '-' && keys.size() > 1) {
            return values(keys.subList(0, keys.size() / 2)) + values(keys.subList(keys.size() / 2, keys.size()));
        }
        return unordered(accepted(values).items());
    }

    private long value(String key) {
        String type = call("TYPE", key).text();
        return switch (type) {
            case "string" -> string(key);
            case "list" -> list(key);
            case "set" -> scan("SSCAN " + key, members -> unordered(members.items()));
            case "zset" -> scan("ZSCAN " + key, members -> unordered(members.pairs()));
            case "hash" -> scan("HSCAN " + key, fields -> fields(key, fields.pairs()));
            case "stream" -> stream(key);
            default -> throw new AssertionError(key + " is of type " + type);
        };
    }

    private long string(String key) {
        long sum = 0;
        for (long at = 0, length = call("STRLEN", key).number(); at < length; at += STRING_PIECE) {
            sum = 31 * sum + hash(call("GETRANGE", key, at, at + STRING_PIECE - 1));
        }
        return sum;
    }

    private long list(String key) {
        long sum = 0;
        for (long at = 0, length = call("LLEN", key).number(); at < length; ) {
            long first = at;
            List<Reply> elements = page(count -> Request.of("LRANGE", key, first, first + count - 1))
                    .items();
            sum = ordered(sum, elements);
            at += elements.size();
        }
        return sum;
    }

    private long fields(String key, List<Reply> pairs) {
        if (pairs.isEmpty()) {
            return 0;
        }
        Reply deadlines = accepted(wire.call(Request.of("HPEXPIRETIME", key, "FIELDS", pairs.size())
                .and(pairs.size(), i -> pairs.get(i).get(0).text())));
        return unordered(pairs) + unordered(deadlines.items());
    }

    private long stream(String key) {
        long sum = range("XRANGE " + key, " COUNT ", Digest::hash);
        for (Reply group : call("XINFO GROUPS", key).items()) {
            // The times and counts of deliveries are left out: a read of a consumer's history changes them on the
            // primary alone, as in Redis.
            sum += hash(group.get("last-delivered-id"))
                    + range(
                            "XPENDING " + key + " " + group.get("name").text(),
                            " ",
                            entry -> hash(entry.get(0)) * hash(entry.get(1)));
        }
        return sum;
    }

    private long range(String command, String beforeCount, ToLongFunction<Reply> hash) {
        long sum = 0;
        for (String start = "-"; ; ) {
            String line = command + " " + start + " +" + beforeCount;
            List<Reply> entries = page(count -> Request.of(line + count)).items();
            if (entries.isEmpty()) {
                return sum;
            }
            sum += entries.stream().mapToLong(hash).sum();
            start = "(" + entries.get(entries.size() - 1).get(0).text();
        }
    }

    // No element comes twice, since nothing changes during the scan.
    private long scan(String command, ToLongFunction<Reply> hash) {
        long sum = 0;
        String cursor = "0";
        do {
            String from = cursor;
            Reply page = page(count -> Request.of(command, from, "COUNT", count));
            sum += hash.applyAsLong(page.get(1));
            cursor = page.get(0).text();
        } while (!cursor.equals("0"));
        return sum;
    }

    /** Asks for fewer elements while the reply is refused, and for more again once it is not. */
    private Reply page(Function<Integer, Request> request) {
        Reply page = wire.call(request.apply(piece));
        while (page.type() == '-' && piece > 1) {
            piece = Math.max(1, piece / 8);
            page = wire.call(request.apply(piece));
        }
        piece = Math.min(MOST_ELEMENTS, piece + 1 + piece / 4);
        return accepted(page);
    }

    private Reply call(String line, Object... more) {
        return accepted(wire.call(line, more));
    }

    private static Reply accepted(Reply reply) {
        assertThat(reply.type()).as(reply::text).isNotEqualTo('-');
        return reply;
    }

    private static long unordered(List<Reply> items) {
        return items.stream().mapToLong(Digest::hash).sum();
    }

    private static long ordered(long sum, List<Reply> items) {
        return items.stream().mapToLong(Digest::hash).reduce(sum, (before, next) -> 31 * before + next);
    }

    private static long hash(Reply reply) {
        return reply.content().fingerprint(ordered(0, reply.items()));
    }
}
