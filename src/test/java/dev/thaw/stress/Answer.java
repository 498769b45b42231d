package dev.thaw.stress;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Reply;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Pattern;

/**
 * What is kept of a RESP2 reply of any size.
 *
 * @param text the first line without its type, which for an array or a bulk string is its length
 * @param refusals how many errors it holds, at any depth
 */
record Answer(char type, String text, int refusals) {
    private static final Pattern LACK_OF_MEMORY = Pattern.compile("^(OOM|EXECABORT) |not enough memory");
    // A stop does not wait for a script or a transaction that has yet to write.
    private static final Pattern GIVEN_UP = Pattern.compile("^ERR (Script killed|the transaction was given up)");

    /** Fails on any error but one for lack of memory or for a stop. */
    static Answer skim(InputStream in) throws IOException {
        String line = Reply.readLine(in).latin1();
        char type = line.charAt(0);
        String text = line.substring(1);
        int refusals = 0;
        switch (type) {
            case '-' -> {
                assertThat(text).as("an error").containsPattern(LACK_OF_MEMORY + "|" + GIVEN_UP);
                refusals++;
            }
            case '$' -> in.skipNBytes(text.equals("-1") ? 0 : Long.parseLong(text) + 2);
            case '*' -> {
                for (int left = Integer.parseInt(text); left > 0; left--) {
                    refusals += skim(in).refusals;
                }
            }
            default -> assertThat(type).as(line).isIn('+', ':');
        }
        return new Answer(type, text, refusals);
    }

    boolean isRefusal() {
        return type == '-';
    }

    boolean isGivenUp() {
        return isRefusal() && GIVEN_UP.matcher(text).find();
    }
}
