package dev.thaw.benchmark;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class ReplyCounterTest {
    @Test
    void repliesAreCountedWhereverTheyAreCut() {
        String replies = "+OK\r\n:-1\r\n$0\r\n\r\n$12\r\n-ERR no\r\n+OK\r\n*0\r\n*2\r\n:1\r\n*1\r\n$1\r\na\r\n";
        for (int cut = 0; cut < replies.length(); cut++) {
            ReplyCounter counter = new ReplyCounter();
            int early = counter.count(ISO_8859_1.encode(replies.substring(0, cut)));
            assertThat(early).isLessThan(6);
            assertThat(early + counter.count(ISO_8859_1.encode(replies.substring(cut))))
                    .isEqualTo(6);
        }
    }

    @Test
    void anErrorFailsTheRun() {
        assertThatThrownBy(() -> new ReplyCounter().count(ISO_8859_1.encode("+OK\r\n-ERR no\r\n")))
                .hasMessage("The server replied -ERR no");
    }

    @Test
    void aMissingKeyFailsTheRun() {
        assertThatThrownBy(() -> new ReplyCounter().count(ISO_8859_1.encode("$-1\r\n")))
                .hasMessage("The server replied nil");
    }
}
