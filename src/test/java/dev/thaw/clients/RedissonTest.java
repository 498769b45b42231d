package dev.thaw.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.Thaw;
import dev.thaw.junit.WithThaw;
import dev.thaw.testing.Eventually;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.redisson.Redisson;
import org.redisson.api.RBlockingQueue;
import org.redisson.api.RFuture;
import org.redisson.api.RLock;
import org.redisson.api.RMapCache;
import org.redisson.api.RRateLimiter;
import org.redisson.api.RateType;
import org.redisson.api.RedissonClient;
import org.redisson.config.Config;

@WithThaw
class RedissonTest {
    private final Thaw thaw;

    @AutoClose("shutdown")
    private final RedissonClient redisson;

    RedissonTest(Thaw thaw) {
        Config config = new Config().setLockWatchdogTimeout(3000);
        config.useSingleServer().setAddress(thaw.uri().toString());
        this.thaw = thaw;
        this.redisson = Redisson.create(config);
    }

    @Test
    void theWatchdogKeepsALock() throws Exception {
        RLock lock = redisson.getLock("lock");
        RFuture<Boolean> rival;
        lock.lock();
        try {
            thaw.advance(Duration.ofSeconds(1));
            Eventually.holds(() -> assertThat(lock.remainTimeToLive()).isGreaterThan(2000));
            rival = lock.tryLockAsync(30, 30, TimeUnit.SECONDS, -1);
            assertThat(lock.isHeldByCurrentThread()).isTrue();
        } finally {
            lock.unlock();
        }
        assertThat(rival.get()).isTrue();
    }

    @Test
    void aMapCacheForgets() {
        RMapCache<String, String> cache = redisson.getMapCache("cache");
        cache.put("brief", "v", 50, TimeUnit.MILLISECONDS);
        cache.put("lasting", "v", 1, TimeUnit.HOURS);
        Eventually.holds(() -> assertThat(cache.readAllKeySet()).containsExactly("lasting"));
    }

    @Test
    void aRateLimiterLimits() {
        RRateLimiter limiter = redisson.getRateLimiter("limiter");
        limiter.trySetRate(RateType.OVERALL, 3, Duration.ofHours(1));
        assertThat(Stream.generate(limiter::tryAcquire).limit(4)).containsExactly(true, true, true, false);
    }

    @Test
    void aBlockingQueueHandsOver() throws Exception {
        RBlockingQueue<String> queue = redisson.getBlockingQueue("queue");
        RFuture<String> taken = queue.takeAsync();
        queue.add("job");
        assertThat(taken.get(30, TimeUnit.SECONDS)).isEqualTo("job");
    }
}
