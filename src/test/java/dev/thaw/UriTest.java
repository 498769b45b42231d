package dev.thaw;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.testing.Certificates;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.SslOptions;
import java.io.File;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;

/** {@link Thaw#uri} works as it is handed to a client. */
class UriTest {
    @Test
    void itHasThePasswordWhateverCharactersThatHolds() {
        try (Thaw thaw = Thaw.builder().set("requirepass", "p@ss:w/rd #1+é").start()) {
            assertGetsIn(thaw, "default");
        }
    }

    @Test
    void itNamesADeclaredUserWhereTheDefaultOneIsOff() {
        try (Thaw thaw = Thaw.builder()
                        .user("default", "off")
                        .user("ada", "on >secret ~app:* +@all")
                        .start();
                Jedis jedis = new Jedis(thaw.uri())) {
            assertGetsIn(thaw, "ada");
            assertThatThrownBy(() -> jedis.get("other")).hasMessageContaining("NOPERM");
            assertThat(thaw.call("SET", "other", "x")).isEqualTo("OK");
        }
    }

    @Test
    void itSaysTlsForAFreeTlsPort(@TempDir Path directory) {
        Certificates files = Certificates.make(directory, "thaw", "rsa:2048");
        try (Thaw thaw = Thaw.builder()
                        .set("tls-port", "auto")
                        .set("tls-cert-file", files.certificate())
                        .set("tls-key-file", files.key())
                        .set("tls-auth-clients", "no")
                        .start();
                RedisClient lettuce = RedisClient.create(thaw.uri().toString())) {
            lettuce.setOptions(ClientOptions.builder()
                    .sslOptions(SslOptions.builder()
                            .trustManager(new File(files.certificate()))
                            .build())
                    .build());

            assertThat(thaw.uri()).hasScheme("rediss");
            assertThat(lettuce.connect().sync().configGet("tls-port")).containsValue("" + thaw.port());
        }
    }

    private static void assertGetsIn(Thaw thaw, String user) {
        try (Jedis jedis = new Jedis(thaw.uri());
                RedisClient lettuce = RedisClient.create(thaw.uri().toString())) {
            assertThat(jedis.aclWhoAmI()).isEqualTo(user);
            assertThat(lettuce.connect().sync().aclWhoami()).isEqualTo(user);
        }
    }
}
