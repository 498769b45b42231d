package dev.thaw.family.data.hash;

import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** HSETEX, with the replies of Redis 8.8. */
class SetWithExpiryTest {
    private final TestEngine server = new TestEngine();
    private final Session client = server.connect();

    @Test
    void aDeadlineIsSetKeptOrTakenAway() {
        client.expect("HSETEX h EX 10 FIELDS 3 a 1 b 1 c 1", ":1");
        client.expect("HSETEX h FIELDS 2 b 2 d 2 KEEPTTL", ":1");
        client.expect("HSETEX h FIELDS 1 c 3", ":1");
        client.expect("HTTL h FIELDS 4 a b c d", "[:10, :10, :-1, :-1]");
        server.advance(Duration.ofSeconds(11));

        client.expect("HMGET h a b c d", "[nil, nil, \"3\", \"2\"]");
    }

    @ParameterizedTest
    @CsvSource({"FNX, c, d, 1", "FNX, a, c, 0", "FXX, a, b, 1", "FXX, a, c, 0"})
    void aConditionMustHoldForEveryField(String condition, String first, String second, int outcome) {
        client.call("HSET h a old b old");

        client.expect("HSETEX h " + condition + " FIELDS 2 " + first + " x " + second + " x", ":" + outcome);
        client.expect("HSTRLEN h " + second, ":" + outcome);
    }

    @Test
    void aDeadlineInThePastSetsAndDeletes() {
        Session observer = server.connect();
        client.call("CONFIG SET notify-keyspace-events Khg");
        observer.call("SUBSCRIBE __keyspace@0__:h");

        client.expect("HSETEX h PX 0 FIELDS 1 a 1", ":1");
        client.expect("EXISTS h", ":0");
        for (String event : List.of("hset", "hdel", "del")) {
            observer.expectNext("[\"message\", \"__keyspace@0__:h\", \"" + event + "\"]");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            FNX FXX FIELDS 1 a 1             | Only one of FXX or FNX arguments can be specified
            EX 1 KEEPTTL FIELDS 1 a 1        | Only one of EX, PX, EXAT, PXAT or KEEPTTL arguments can be specified
            EX -1 FIELDS 1 a 1               | invalid expire time, must be >= 0
            PXAT 70368744177664 FIELDS 1 a 1 | invalid expire time in 'hsetex' command
            FIELDS 1 a 1 EX                  | missing expire time
            FIELDS 0 a 1                     | invalid number of fields
            FIELDS 2 a 1                     | wrong number of arguments
            FIELDS 1 a 1 b                   | unknown argument: b
            FIELDS 1 a 1 FIELDS 1 b 1        | FIELDS keyword specified multiple times
            """)
    void badArgumentsChangeNothing(String arguments, String error) {
        client.expect("HSETEX h " + arguments, "-ERR " + error);
        client.expect("EXISTS h", ":0");
    }
}
