package dev.thaw.family;

import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.Comparison;
import dev.thaw.testing.Peer;
import dev.thaw.testing.RandomCommands;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Compares with the servers that are newer than Debian's. Redis 7.4 gets all the common cases and templates. Each later
 * one gets those in its own folders, and the common templates of the families whose replies it has not changed.
 */
class NewerServersComparisonTest {
    private static final List<String> UNCHANGED_FAMILIES =
            List.of("bitmaps", "hyperloglog", "lists", "sets", "sortedsets");

    @TestFactory
    Stream<DynamicTest> redis74Agrees(@TempDir Path directory) throws IOException, ServerException {
        return comparisons(
                new Comparison(Peer.REDIS_74.start(directory)),
                RedisComparisonTest.CASES,
                RandomCommands.families(),
                List.of());
    }

    @TestFactory
    Stream<DynamicTest> redis88Agrees(@TempDir Path directory) throws IOException, ServerException {
        return comparisons(
                new Comparison(Peer.REDIS_88.start(directory)),
                casesOf(Peer.REDIS_88),
                RandomCommands.familiesOf(Peer.REDIS_88),
                unchangedAnd(List.of("keys", "strings")));
    }

    // Valkey words many of its errors differently, so it gets no garbled commands. For a key that is
    // given a deadline in the past, it notifies expired where Redis notifies del.
    @TestFactory
    Stream<DynamicTest> valkeyAgrees(@TempDir Path directory) throws IOException, ServerException {
        return comparisons(
                new Comparison(Peer.VALKEY_91.start(directory)),
                casesOf(Peer.VALKEY_91),
                List.of(),
                unchangedAnd(RandomCommands.familiesOf(Peer.VALKEY_91)));
    }

    private static Path casesOf(Peer peer) {
        return RedisComparisonTest.CASES.resolve(peer.toString());
    }

    private static List<String> unchangedAnd(List<String> more) {
        return Stream.concat(UNCHANGED_FAMILIES.stream(), more.stream()).toList();
    }

    private static Stream<DynamicTest> comparisons(
            Comparison servers, Path cases, List<String> garbled, List<String> wellFormed) throws IOException {
        Stream<DynamicTest> random = Stream.concat(garbled.stream(), wellFormed.stream())
                .map(family -> DynamicTest.dynamicTest(
                        family, () -> RandomComparisonTest.assertAgree(servers, family, garbled.contains(family))));
        return Stream.concat(RedisComparisonTest.scenariosIn(cases, servers).stream(), random)
                .onClose(servers::close);
    }
}
