package dev.thaw.acl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Peer;
import dev.thaw.testing.Reply;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ForeignNamesTest {
    private final Session thaw = new TestEngine().connect();

    @ParameterizedTest
    @EnumSource(Peer.class)
    void aRuleMayNameAnyCommandOrCategoryThatThePeerHas(Peer peer, @TempDir Path directory) {
        try (ServerProcess server = peer.start(directory);
                RespClient theirs = server.connect()) {
            Stream<String> commands =
                    theirs.call("COMMAND LIST").items().stream().map(Reply::text);
            Stream<String> categories = theirs.call("ACL CAT").items().stream().map(name -> "@" + name.text());

            assertThat(Stream.concat(commands, categories)
                            .filter(name -> thaw.call("ACL SETUSER u reset +" + name + " -" + name)
                                            .type()
                                    == '-'))
                    .isEmpty();
        }
    }

    @Test
    void suchARuleIsKeptAndAMisspeltOneIsStillRefused() {
        thaw.expect("ACL SETUSER u +@all -cluster +cluster|slots", "+OK");

        assertThat(thaw.call("ACL GETUSER u").get("commands").text()).isEqualTo("+@all -cluster +cluster|slots");
        assertThat(thaw.call("ACL SETUSER u -clustr").text()).contains("Unknown command");
    }

    @Test
    void theCategoriesAreThoseOfRedis74AndThenThoseOfTheNewerTypes(@TempDir Path directory) {
        try (ServerProcess server = Peer.REDIS_74.start(directory);
                RespClient theirs = server.connect()) {
            Stream<String> newer =
                    Stream.of("array", "json", "bloom", "cuckoo", "cms", "topk", "tdigest", "timeseries");

            assertThat(thaw.call("ACL CAT").items().stream().map(Reply::text))
                    .containsExactlyElementsOf(Stream.concat(
                                    theirs.call("ACL CAT").items().stream().map(Reply::text), newer)
                            .toList());
        }
    }
}
