package dev.thaw.acl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.resp.Protocol;
import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.Comparison;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AclComparisonTest {
    private static final List<String> RULES = List.of(
            "+@all",
            "-@all",
            "+@read",
            "+@write",
            "-@dangerous",
            "-@slow",
            "+@pubsub",
            "-@hash",
            "+get",
            "-set",
            "+config",
            "-config|set",
            "+config|get",
            "+select|1",
            "-select",
            "+client|id",
            "~a*",
            "%R~b*",
            "%W~b1",
            "%W~c",
            "resetkeys",
            "&n*",
            "&x",
            "resetchannels",
            "\"(~c +@string)\"",
            "\"(%R~* &* +@all)\"",
            "clearselectors");
    private static final List<String> REQUESTS = List.of(
            "GET $",
            "SET $ v",
            "SET $ v GET",
            "MSET $ v $ v",
            "STRLEN $",
            "DEL $",
            "LPOP $",
            "HGET $ f",
            "HSET $ f v",
            "COPY $ $",
            "RENAME $ $",
            "ZUNIONSTORE $ 1 $",
            "BITFIELD $ GET u8 0",
            "BITFIELD $ SET u8 0 1",
            "XREAD STREAMS $ 0",
            "SORT $ STORE $",
            "EVAL x 1 $",
            "EVAL_RO x 1 $",
            "PFCOUNT $",
            "CONFIG GET x",
            "CONFIG SET x y",
            "CLIENT ID",
            "CLIENT LIST",
            "SELECT 1",
            "SELECT 2",
            "PUBLISH news m",
            "SPUBLISH x m",
            "SUBSCRIBE x y",
            "PSUBSCRIBE n*",
            "PSUBSCRIBE ne*",
            "UNSUBSCRIBE y",
            "AUTH x",
            "FLUSHALL");

    @Test
    void randomRulesAllowWhatTheyDoInRedis(@TempDir Path directory) throws ServerException {
        Random random = new Random(1);
        Function<List<String>, String> any = choices -> choices.get(random.nextInt(choices.size()));
        try (Comparison servers = new Comparison(directory);
                Comparison.Pair both = servers.connect(Protocol.RESP2)) {
            for (int user = 0; user < 150; user++) {
                String rules = Stream.generate(() -> any.apply(RULES))
                        .limit(1 + random.nextInt(12))
                        .collect(Collectors.joining(" "));
                both.check("ACL SETUSER ann reset " + rules);
                for (String template : REQUESTS) {
                    String request = "ACL DRYRUN ann "
                            + Pattern.compile("\\$")
                                    .matcher(template)
                                    .replaceAll(key -> any.apply(List.of("a1", "b1", "b2", "c")));
                    // Redis 7.0 does not name the user.
                    assertThat(both.thaw().call(request).text().replace("User ann", "This user"))
                            .as("%s under %s", request, rules)
                            .isEqualTo(both.redis().call(request).text().replace("User ann", "This user"));
                }
            }
        }
    }
}
