package dev.thaw.module.vectorset;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import dev.thaw.rdb.writer.DumpEncoder;
import dev.thaw.resp.Protocol;
import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.Comparison;
import dev.thaw.testing.Peer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Compares with Redis 8.8, on sets that it has built and on sets that Thaw has. */
class VectorSetComparisonTest {
    private static final String COMMANDS = """
            VCARD v; VCARD no; VCARD text; VDIM v; VDIM no; VINFO v; VINFO no; VISMEMBER v a; VISMEMBER no a
            VEMB v a; VEMB v z; VEMB v a x; VEMB v no; VEMB no a; VGETATTR v a; VGETATTR v z; VGETATTR no a
            VLINKS v a; VLINKS v b WITHSCORES; VLINKS v a x; VLINKS v no; VLINKS no a
            VRANDMEMBER no; VRANDMEMBER no 2; VRANDMEMBER v 0; VRANDMEMBER no x; VRANDMEMBER v 1 2; VRANDMEMBER text 0
            VRANGE v - +; VRANGE v (a [c; VRANGE v [aa (z 1; VRANGE v [c (a; VRANGE v - + 0; VRANGE v - + -3; VRANGE no - +
            VRANGE v + -; VRANGE v [ +; VRANGE no - b; VRANGE v a b x; VRANGE v - + 1 1; VRANGE text - +
            VSIM no x y; VSIM text x y; VSIM v x y; VSIM v ELE no; VSIM v ELE a TRUTH NOTHREAD WITHSCORES
            VSIM v ELE a TRUTH WITHATTRIBS; VSIM v ELE a TRUTH WITHATTRIBS WITHSCORES COUNT 2; VSIM v ELE a TRUTH EPSILON 0.3
            VSIM v ELE a COUNT 0; VSIM v ELE a COUNT; VSIM v ELE a EPSILON 0; VSIM v ELE a EF 0; VSIM v ELE a FILTER-EF 0
            VSIM v VALUES 3 1 2 -3 TRUTH WITHSCORES; VSIM v VALUES 4 1 2 3 4; VSIM v VALUES 3 1 2; VSIM v VALUES 3 1 2 x
            VSIM v FP32 abc; VSIM v FP32 "\\x00\\x00\\x80?\\x00\\x00\\x00@\\x00\\x00\\x80?" TRUTH WITHSCORES""";
    private static final String FILTERS = """
            1; .n; .n > 1; .n >= 1 and .n <= 2; .n < 2 || .s == "y z"; not .ok; !(.n == 1); .ok == 1; .n or .absent
            .s in ["x", 2]; 2 in .list; "t" in .list; "y" in .s; .n in []; .nil == null; .n != null; .n == "2"; .s; .list
            .n * 2 ** 3 ** 0 == 4; .n % 2 == 1; 7 - .n - 1 == 4; .n / 0 > 5; (.n) -1 == 0; .n == -1 + 2; .n-1; .deep; .a-b
            1 or 0 and 0; 0 == 0 > 5; not 2 ** 0; 1 +; (1; 1); 1 + $ 2; .n == true; .n == [1,x]; .n == "a; .n == 1e; [1,]""";

    @ParameterizedTest
    @EnumSource(Protocol.class)
    void aSetFromRedisReadsTheSame(Protocol protocol, @TempDir Path directory) throws ServerException {
        try (Comparison servers = new Comparison(Peer.REDIS_88.start(directory));
                Comparison.Pair both = servers.connect(protocol)) {
            both.check("SET text a");
            for (String quantization : List.of("Q8", "NOQUANT", "BIN")) {
                both.redis().call("DEL v");
                Stream.of(
                                "1 2 3 a SETATTR '{\"n\":1,\"s\":\"x\",\"ok\":true,\"list\":[2,\"t\"],\"nil\":null,\"a-b\":1}'",
                                "3 -2 1 b SETATTR '{\"deep\":{\"n\":5},\"n\":2,\"s\":\"y z\",\"ok\":false,\"list\":[]}'",
                                "-1 -2 0.5 c SETATTR nonsense",
                                "-1 -1 -1 z")
                        .forEach(element -> both.redis().call("VADD v VALUES 3 " + element + " " + quantization));
                both.thaw()
                        .expect(
                                "RESTORE v 0 "
                                        + Words.quote(
                                                both.redis().call("DUMP v").content()) + " REPLACE",
                                "+OK");

                both.check("VEMB v b RAW");
                listed(COMMANDS)
                        .forEach(command -> CloseReplies.assertClose(
                                command,
                                both.thaw().call(command).toString(),
                                both.redis().call(command).toString()));
                listed(FILTERS).forEach(filter -> both.check("VSIM v ELE a FILTER '" + filter + "'"));
            }
        }
    }

    @Test
    void redisLoadsSearchesAndChangesAFixture(@TempDir Path directory) throws ServerException {
        Random random = new Random(1);
        String elements = IntStream.range(0, 1000)
                .mapToObj(i -> "\"e" + i + "\":"
                        + Arrays.toString(random.ints(8, -99, 99).toArray()))
                .collect(Collectors.joining(","));
        Bytes dump = DumpEncoder.of(VectorSetTypeTest.fixture("{\"elements\":{" + elements + "}}"));
        try (Comparison servers = new Comparison(Peer.REDIS_88.start(directory));
                Comparison.Pair both = servers.connect(Protocol.RESP2)) {
            both.check("RESTORE v 0 " + Words.quote(dump));
            IntStream.range(0, 50).forEach(i -> both.check("VSIM v ELE e" + (20 * i) + " COUNT 3"));

            assertThat(both.redis().call("VREM v e1").number()).isOne();
            assertThat(both.redis().call("VADD v VALUES 8 1 2 3 4 5 6 7 8 new").number())
                    .isOne();
            both.redis()
                    .expect(
                            "RESTORE w 0 "
                                    + Words.quote(both.redis().call("DUMP v").content()),
                            "+OK");
        }
    }

    private static Stream<String> listed(String text) {
        return Arrays.stream(text.split("; |\n", -1));
    }
}
