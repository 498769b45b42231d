package spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.Thaw;
import dev.thaw.ThawCluster;
import dev.thaw.junit.WithThaw;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestClassOrder;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;

/** The last class to use a context discards it, so that the check for threads that are left can follow. */
@TestClassOrder(ClassOrderer.OrderAnnotation.class)
class ConnectsTest {
    private static final String JEDIS = "spring.data.redis.client-type=jedis";
    private static final String CERTIFICATE = "tls-cert-file=target/thaw.crt";
    private static final String KEY = "tls-key-file=target/thaw.key";
    private static final String AUTHORITY = "tls-ca-cert-file=target/thaw.crt";

    private static final Set<ApplicationContext> SHARED_CONTEXTS = new HashSet<>();

    @BeforeAll
    static void makeACertificate() throws Exception {
        String command =
                "openssl req -x509 -nodes -newkey rsa:2048 -subj /CN=thaw -addext subjectAltName=IP:127.0.0.1 -out target/thaw.crt -keyout target/thaw.key";
        assertThat(new ProcessBuilder(command.split(" ")).start().waitFor()).isZero();
    }

    abstract static class Counts {
        @Autowired
        StringRedisTemplate template;

        @RepeatedTest(2)
        void springWritesToThawWhichIsResetForEachTest(Thaw redis) {
            assertThat(template.opsForValue().increment("visits")).isEqualTo(42);
            assertThat(redis.call("GET", "visits")).isEqualTo("42");
        }
    }

    @Nested
    @Order(1)
    @SpringBootTest
    @WithThaw(snapshot = "visits.jsonl")
    class FirstUserOfAContext extends Counts {
        @Test
        void theContextIsNoted(@Autowired ApplicationContext context) {
            assertThat(SHARED_CONTEXTS.add(context)).isTrue();
        }
    }

    @Nested
    @Order(2)
    @SpringBootTest
    @WithThaw(snapshot = "visits.jsonl")
    @DirtiesContext
    class SecondUserOfThatContext extends Counts {
        @Test
        void theContextComesFromTheCache(@Autowired ApplicationContext context) {
            assertThat(SHARED_CONTEXTS).containsExactly(context);
        }
    }

    @Nested
    @SpringBootTest(properties = JEDIS)
    @WithThaw(snapshot = "visits.jsonl", settings = "requirepass=p@ss:word")
    @DirtiesContext
    class JedisWithAPassword extends Counts {}

    @Nested
    @SpringBootTest
    @WithThaw(
            snapshot = "visits.jsonl",
            settings = {"requirepass=secret", "tls-port=auto", CERTIFICATE, KEY, AUTHORITY})
    @DirtiesContext
    class LettuceWithMutualTls extends Counts {}

    @Nested
    @SpringBootTest(properties = JEDIS)
    @WithThaw(
            snapshot = "visits.jsonl",
            settings = {"tls-port=auto", CERTIFICATE, KEY, "tls-auth-clients=no"})
    @DirtiesContext
    class JedisWithTls extends Counts {}

    @Nested
    @SpringBootTest
    @WithThaw(snapshot = "visits.jsonl", cluster = 3, settings = "requirepass=secret")
    @DirtiesContext
    class ACluster {
        @Test
        void getsEachKeyOnItsOwnNode(ThawCluster redis, @Autowired StringRedisTemplate template) {
            Set.of("a", "b", "c", "visits").forEach(template.opsForValue()::increment);

            assertThat(redis.call("GET", "visits")).isEqualTo("42");
            assertThat(redis.primaries())
                    .noneMatch(node -> node.received("INCR").isEmpty());
        }
    }

    @Nested
    @SpringBootTest(properties = "spring.config.name=none")
    @WithThaw
    @DirtiesContext
    class APortOfTheTestsOwn {
        private static Thaw other;

        @DynamicPropertySource
        static void startAnotherServer(DynamicPropertyRegistry properties) {
            other = Thaw.builder().start();
            properties.add("spring.data.redis.port", other::port);
        }

        @Test
        void wins(Thaw redis, @Autowired StringRedisTemplate template) {
            template.opsForValue().set("k", "v");

            assertThat(other.call("GET", "k")).isEqualTo("v");
            assertThat(redis.received()).isEmpty();
            other.close();
        }
    }
}
