package dev.thaw.family;

import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.Comparison;
import dev.thaw.testing.Peer;
import dev.thaw.testing.RandomCommands;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** What is newer than Redis 7.4 is compared with the server that has it, by the cases and templates in that server's folders. */
class NewerServersComparisonTest {
    @TestFactory
    Stream<DynamicTest> redisAgrees(@TempDir Path directory) throws IOException, ServerException {
        return comparisonsWith(Peer.REDIS_88, directory, true);
    }

    // Valkey words many of its errors differently, so it gets no garbled commands.
    @TestFactory
    Stream<DynamicTest> valkeyAgrees(@TempDir Path directory) throws IOException, ServerException {
        return comparisonsWith(Peer.VALKEY_91, directory, false);
    }

    private static Stream<DynamicTest> comparisonsWith(Peer peer, Path directory, boolean garbles)
            throws IOException, ServerException {
        Comparison servers = new Comparison(peer.start(directory));
        Stream<DynamicTest> random = RandomCommands.familiesOf(peer).stream()
                .map(family -> DynamicTest.dynamicTest(
                        family, () -> RandomComparisonTest.assertAgree(servers, family, garbles)));
        return Stream.concat(
                        RedisComparisonTest.scenariosIn(RedisComparisonTest.CASES.resolve(peer.toString()), servers)
                                .stream(),
                        random)
                .onClose(servers::close);
    }
}
