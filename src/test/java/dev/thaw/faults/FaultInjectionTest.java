package dev.thaw.faults;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import dev.thaw.command.Command;
import dev.thaw.command.Flag;
import dev.thaw.command.Group;
import dev.thaw.family.Catalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.slf4j.LoggerFactory;

/** Whatever fails in a turn, the server goes on, and memory, the AOF and the replica hold the same. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FaultInjectionTest {
    private static final Set<Group> TYPES_THAT_ARE_ONLY_READ = Set.of(Group.TOPK, Group.TDIGEST, Group.VECTOR_SET);

    private Object sweep;

    @BeforeAll
    void loadTheProductWithTripwires(@TempDir Path directory) throws ReflectiveOperationException {
        setLogLevel(Level.OFF);
        sweep = new TripwireLoader()
                .loadClass(FaultSweep.class.getName())
                .getConstructor(Path.class)
                .newInstance(directory);
    }

    @AfterAll
    void close() throws Exception {
        setLogLevel(null);
        ((AutoCloseable) sweep).close();
    }

    @ParameterizedTest
    @MethodSource("cases")
    @SuppressWarnings("unchecked") // The sweep's own class is that of another loader.
    void aFaultAtAnyStepLeavesTheThreeCopiesEqual(String line) {
        ((Consumer<String>) sweep).accept(line);
    }

    @Test
    void everyWriteCommandHasACase() throws IOException {
        List<String> covered = allCases()
                .map(line -> Words.split(Bytes.of(line.replaceFirst(".*=> ", "").split(";", -1)[0]))
                        .orElseThrow())
                .map(Catalog.COMMANDS::find)
                .filter(Objects::nonNull)
                .map(Command::name)
                .toList();

        assertThat(Catalog.COMMANDS.withSubcommands())
                .filteredOn(command -> command.has(Flag.WRITE) && !TYPES_THAT_ARE_ONLY_READ.contains(command.group()))
                .map(Command::name)
                .isSubsetOf(covered);
    }

    /** {@code -Dcases=REGEX} picks some. */
    Stream<String> cases() throws IOException {
        return allCases()
                .filter(Pattern.compile(System.getProperty("cases", "")).asPredicate());
    }

    private static Stream<String> allCases() throws IOException {
        return Files.readAllLines(Path.of("src/test/faults/writes.txt")).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"));
    }

    /** Each of the many thousand faults would otherwise leave a line. */
    private static void setLogLevel(@Nullable Level level) {
        ((Logger) LoggerFactory.getLogger("dev.thaw")).setLevel(level);
    }
}
