package example;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.Thaw;
import dev.thaw.junit.WithThaw;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest
@WithThaw(snapshot = "visits.jsonl")
class VisitsTest {
    @Autowired
    Visits visits;

    @Test
    void aQuietPageIsForgotten(Thaw redis) {
        assertThat(visits.count("home")).isEqualTo(42);
        redis.advance(Duration.ofHours(25));
        assertThat(visits.count("home")).isOne();
    }
}
