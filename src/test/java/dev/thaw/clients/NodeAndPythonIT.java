package dev.thaw.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.Thaw;
import dev.thaw.junit.WithThaw;
import dev.thaw.testing.NodeClients;
import dev.thaw.testing.Prerequisites;
import dev.thaw.testing.Programs;
import java.io.IOException;
import org.junit.jupiter.api.Test;

@WithThaw
class NodeAndPythonIT {
    @Test
    void ioredisNodeRedisAndBullMq(Thaw thaw) throws IOException {
        assertThat(NodeClients.run("clients.js", thaw.port())).contains("pass 4", "fail 0");
    }

    @Test
    void redisPy(Thaw thaw) {
        assertThat(Programs.run(
                        Prerequisites.pythonWith("redis"),
                        NodeClients.SOURCES.resolve("clients.py").toString(),
                        "" + thaw.port()))
                .isEqualTo("done\n");
    }
}
