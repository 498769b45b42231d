package dev.thaw.resp;

import dev.thaw.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;

/** A command's name and arguments as a client sent them. There is at least one word. */
public record Request(List<Bytes> words) {
    /** What a word costs to keep, beyond its bytes. */
    public static final int WEIGHT_OF_WORD = 32;
    /** Stands for a request that was passed over as it arrived, because there was no memory to hold it. */
    public static final Request DROPPED = new Request(List.of(Bytes.of("(dropped)")));

    /** The words of a command. Each part is bytes, a list of parts, or anything whose text is a word. */
    public static List<Bytes> wordsOf(Object... parts) {
        List<Bytes> words = new ArrayList<>(parts.length);
        for (Object part : parts) {
            if (part instanceof List<?> list) {
                words.addAll(wordsOf(list.toArray()));
            } else {
                words.add(part instanceof Bytes bytes ? bytes : Bytes.of(part.toString()));
            }
        }
        return words;
    }

    public Bytes name() {
        return words.get(0);
    }

    /** Whether this is {@link #DROPPED} itself. A client's request with the same words is not. */
    @SuppressWarnings("ReferenceEquality")
    public boolean isDropped() {
        return this == DROPPED;
    }

    /** The bytes that keeping this request costs, roughly. */
    public long weight() {
        return weightOf(words);
    }

    public static long weightOf(List<Bytes> words) {
        long weight = 0;
        for (int i = 0; i < words.size(); i++) {
            weight += words.get(i).length() + WEIGHT_OF_WORD;
        }
        return weight;
    }
}
