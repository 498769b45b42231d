package dev.thaw.stats;

import dev.thaw.bytes.Bytes;
import dev.thaw.config.Directives;
import dev.thaw.config.Settings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** The latest commands that took long, newest first. */
public final class SlowLog {
    public record Item(long id, long unixSeconds, long micros, List<Bytes> words, String address, Bytes clientName) {}

    private static final int MAX_WORDS = 32;
    private static final int MAX_WORD_LENGTH = 128;

    private final Settings settings;
    private final Deque<Item> items = new ArrayDeque<>();
    private long nextId;

    SlowLog(Settings settings) {
        this.settings = settings;
    }

    public boolean isSlow(long micros) {
        long threshold = settings.get(Directives.SLOWLOG_LOG_SLOWER_THAN);
        return threshold >= 0 && micros >= threshold;
    }

    public void add(long unixSeconds, long micros, List<Bytes> words, String address, Bytes clientName) {
        items.addFirst(new Item(nextId++, unixSeconds, micros, shorten(words), address, clientName));
        while (items.size() > settings.get(Directives.SLOWLOG_MAX_LEN)) {
            items.removeLast();
        }
    }

    public List<Item> newest(long count) {
        return items.stream().limit(count).toList();
    }

    public int size() {
        return items.size();
    }

    public void clear() {
        items.clear();
    }

    private static List<Bytes> shorten(List<Bytes> words) {
        int kept = words.size() > MAX_WORDS ? MAX_WORDS - 1 : words.size();
        List<Bytes> shortened = new ArrayList<>();
        for (Bytes word : words.subList(0, kept)) {
            int excess = word.length() - MAX_WORD_LENGTH;
            shortened.add(
                    excess > 0
                            ? word.slice(0, MAX_WORD_LENGTH).concat(Bytes.of("... (" + excess + " more bytes)"))
                            : word.compact());
        }
        if (kept < words.size()) {
            shortened.add(Bytes.of("... (" + (words.size() - kept) + " more arguments)"));
        }
        return shortened;
    }
}
