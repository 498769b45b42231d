package example;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.Thaw;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.test.context.DynamicPropertyRegistrar;

@SpringBootTest
class VisitsTest {
    @TestConfiguration
    static class Redis {
        @Bean
        Thaw thaw() {
            return Thaw.builder().snapshotResource("visits.jsonl").start();
        }

        @Bean
        DynamicPropertyRegistrar address(Thaw thaw) {
            return properties -> properties.add("spring.data.redis.url", thaw::uri);
        }
    }

    @Autowired
    Thaw thaw;

    @Autowired
    Visits visits;

    @BeforeEach
    void reset() {
        thaw.reset();
    }

    @Test
    void countingGoesOnFromWhatIsStored() {
        assertThat(visits.count("home")).isEqualTo(42);
    }

    @Test
    void aQuietPageIsForgotten() {
        visits.count("home");
        thaw.advance(Duration.ofHours(25));
        assertThat(visits.count("home")).isOne();
    }
}
