package dev.thaw.acl;

import dev.thaw.bytes.Bytes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The latest refusals, newest first. Like ones within a minute of each other count as one. */
public final class AclLog {
    /** What was refused, and to whom. The context is toplevel, multi or lua. */
    public record Refusal(Denial.Reason reason, String context, Bytes object, Bytes user) {}

    public record Item(long id, Refusal refusal, long count, long createdAt, long updatedAt, String client) {}

    private static final long GROUPING_MILLIS = 60_000;
    private static final int GROUPING_DEPTH = 10;
    private static final int MAX_TEXT = 1024;

    private final Deque<Item> items = new ArrayDeque<>();
    private final Map<Denial.Reason, Long> totals = new EnumMap<>(Denial.Reason.class);
    private long nextId;

    public void add(Refusal given, String client, long now, long maxLength) {
        Refusal refusal = new Refusal(given.reason, given.context, kept(given.object), kept(given.user));
        totals.merge(refusal.reason, 1L, Long::sum);
        Item like = items.stream()
                .limit(GROUPING_DEPTH)
                .filter(item -> item.refusal.equals(refusal) && Math.abs(now - item.updatedAt) <= GROUPING_MILLIS)
                .findFirst()
                .orElseGet(() -> new Item(nextId++, refusal, 0, now, now, client));
        items.remove(like);
        items.addFirst(new Item(like.id, refusal, like.count + 1, like.createdAt, now, client));
        while (items.size() > maxLength) {
            items.removeLast();
        }
    }

    public List<Item> newest(long count) {
        return items.stream().limit(Math.max(0, count)).toList();
    }

    public long total(Denial.Reason reason) {
        return totals.getOrDefault(reason, 0L);
    }

    public void clear() {
        items.clear();
    }

    private static Bytes kept(Bytes text) {
        return text.slice(0, Math.min(text.length(), MAX_TEXT)).compact();
    }
}
