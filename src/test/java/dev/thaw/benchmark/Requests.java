package dev.thaw.benchmark;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.function.IntFunction;

/** Requests that are encoded ahead of a run and handed out in a cycle, which carries on from one run to the next. */
final class Requests {
    private final ByteBuffer encoded;
    private final int[] starts;
    private int next;

    /** Each line is a command whose words have one space between them. */
    Requests(int count, IntFunction<String> line) {
        starts = new int[count + 1];
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < count; i++) {
            String[] words = line.apply(i).split(" ", -1);
            text.append('*').append(words.length).append("\r\n");
            for (String word : words) {
                text.append('$')
                        .append(word.length())
                        .append("\r\n")
                        .append(word)
                        .append("\r\n");
            }
            starts[i + 1] = text.length();
        }
        encoded = ByteBuffer.allocateDirect(text.length()).put(text.toString().getBytes(ISO_8859_1));
    }

    /** The buffer holds them until the next call. */
    ByteBuffer take(int count) {
        if (next + count >= starts.length) {
            next = 0;
        }
        encoded.limit(starts[next + count]).position(starts[next]);
        next += count;
        return encoded;
    }
}
