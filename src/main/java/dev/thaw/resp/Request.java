package dev.thaw.resp;

import dev.thaw.bytes.Bytes;
import java.util.List;

/** A command's name and arguments as a client sent them. There is at least one word. */
public record Request(List<Bytes> words) {
    /** What a word costs to keep, beyond its bytes. */
    public static final int WEIGHT_OF_WORD = 32;

    public Bytes name() {
        return words.get(0);
    }

    /** Most commands take a key first. */
    public Bytes likelyKey() {
        return words.size() > 1 ? words.get(1) : name();
    }

    /** Most commands on a hash or a set take a member second. */
    public Bytes likelyMember() {
        return words.size() > 2 ? words.get(2) : name();
    }

    /** The bytes that keeping this request costs, roughly. */
    public long weight() {
        long weight = 0;
        for (int i = 0; i < words.size(); i++) {
            weight += words.get(i).length() + WEIGHT_OF_WORD;
        }
        return weight;
    }
}
