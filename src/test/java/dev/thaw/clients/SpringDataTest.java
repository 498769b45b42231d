package dev.thaw.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.Thaw;
import dev.thaw.junit.WithThaw;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.data.annotation.Id;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.data.redis.core.RedisHash;
import org.springframework.data.redis.core.RedisKeyExpiredEvent;
import org.springframework.data.redis.core.RedisKeyValueAdapter;
import org.springframework.data.redis.core.RedisTemplate;
import org.springframework.data.redis.core.index.Indexed;
import org.springframework.data.redis.repository.configuration.EnableRedisRepositories;
import org.springframework.data.repository.CrudRepository;

@WithThaw
class SpringDataTest {
    @RedisHash(value = "visits", timeToLive = 60)
    record Visit(@Id String id, @Indexed String user) {}

    interface Visits extends CrudRepository<Visit, String> {
        List<Visit> findByUser(String user);
    }

    @EnableRedisRepositories(
            considerNestedRepositories = true,
            enableKeyspaceEvents = RedisKeyValueAdapter.EnableKeyspaceEvents.ON_STARTUP)
    static class Application {
        final BlockingQueue<Object> expired = new LinkedBlockingQueue<>();

        @Bean
        RedisTemplate<?, ?> redisTemplate(LettuceConnectionFactory connections) {
            RedisTemplate<byte[], byte[]> template = new RedisTemplate<>();
            template.setConnectionFactory(connections);
            return template;
        }

        @EventListener
        void onExpiry(RedisKeyExpiredEvent<?> event) {
            expired.add(event.getValue());
        }
    }

    @Test
    void aRepositoryHearsOfExpiry(Thaw thaw) throws InterruptedException {
        try (AnnotationConfigApplicationContext spring = new AnnotationConfigApplicationContext()) {
            spring.registerBean(
                    LettuceConnectionFactory.class, () -> new LettuceConnectionFactory(thaw.host(), thaw.port()));
            spring.register(Application.class);
            spring.refresh();
            Visits visits = spring.getBean(Visits.class);
            Visit visit = visits.save(new Visit("1", "ada"));
            assertThat(visits.findByUser("ada")).containsExactly(visit);
            thaw.advance(Duration.ofSeconds(61));
            assertThat(spring.getBean(Application.class).expired.poll(30, TimeUnit.SECONDS))
                    .isEqualTo(visit);
            assertThat(visits.findByUser("ada")).isEmpty();
            assertThat(spring.getBean(LettuceConnectionFactory.class)
                            .getConnection()
                            .serverCommands()
                            .info())
                    .containsEntry("server_name", "thaw");
        }
    }
}
