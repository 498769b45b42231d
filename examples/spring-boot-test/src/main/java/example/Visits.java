package example;

import java.time.Duration;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.data.redis.core.StringRedisTemplate;

/** Counts the visits to pages, and forgets a page after a quiet day. */
@SpringBootApplication
public class Visits {
    private final StringRedisTemplate redis;

    Visits(StringRedisTemplate redis) {
        this.redis = redis;
    }

    public long count(String page) {
        long visits = redis.opsForValue().increment("visits:" + page);
        redis.expire("visits:" + page, Duration.ofDays(1));
        return visits;
    }
}
