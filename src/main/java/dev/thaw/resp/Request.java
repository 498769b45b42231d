package dev.thaw.resp;

import dev.thaw.bytes.Bytes;
import java.util.List;

/** A command's name and arguments as a client sent them. There is at least one word. */
public record Request(List<Bytes> words) {
    public Bytes name() {
        return words.get(0);
    }

    /** The bytes that keeping this request costs, roughly. */
    public long weight() {
        long weight = 0;
        for (Bytes word : words) {
            weight += word.length() + 32;
        }
        return weight;
    }
}
