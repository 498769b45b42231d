package dev.thaw.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.command.Command;
import dev.thaw.command.CommandTable;
import dev.thaw.command.Family;
import dev.thaw.command.Flag;
import dev.thaw.command.Group;
import dev.thaw.resp.Protocol;
import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.Comparison;
import dev.thaw.testing.GeneratedPage;
import dev.thaw.testing.Peer;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CommandTableTest {
    private static final Path PAGE = Path.of("docs/commands.md");

    private static final Map<Peer, Set<String>> NEWER_THAN_7_4 = Map.of(
            Peer.REDIS_88,
            Set.of(
                    "arcount",
                    "ardel",
                    "ardelrange",
                    "arget",
                    "argetrange",
                    "argrep",
                    "arinfo",
                    "arinsert",
                    "arlastitems",
                    "arlen",
                    "armget",
                    "armset",
                    "arnext",
                    "arop",
                    "arring",
                    "arscan",
                    "arseek",
                    "arset",
                    "delex",
                    "digest",
                    "hgetdel",
                    "hgetex",
                    "hsetex",
                    "increx",
                    "msetex",
                    "xackdel",
                    "xcfgset",
                    "xdelex",
                    "xidmprecord",
                    "xnack"),
            Peer.VALKEY_91,
            Set.of("delifeq"));

    /** RESTORE-ASKING lacks a flag that only a cluster heeds. */
    private static final Set<String> DECLARED_OTHERWISE = Set.of("restore-asking");

    /** Those that Redis has added, or whose arity, flags or keys it has changed, between 7.0 and 7.4. */
    private static final Set<String> CHANGED_SINCE_7_0 = Set.of(
            "blpop",
            "brpop",
            "blmove",
            "brpoplpush",
            "bzpopmin",
            "bzpopmax",
            "zrank",
            "wait",
            "waitaof",
            "zrevrank",
            "command|getkeys",
            "command|getkeysandflags",
            "client|setinfo",
            "client|no-touch",
            "hexpire",
            "hpexpire",
            "hexpireat",
            "hpexpireat",
            "hpersist",
            "httl",
            "hpttl",
            "hexpiretime",
            "hpexpiretime");

    private static final List<String> CLUSTER_DECLARED_OTHERWISE = List.of(
            // These answer during a load too, since a node that waits for its peers is loading.
            "info",
            "myid",
            "nodes",
            "slots",
            "shards",
            // These wait for the coordinator, and so cannot run in a script or a transaction.
            "failover",
            "setslot",
            "replicate",
            "forget",
            // Redis lacks these.
            "rebalance",
            "drain",
            "migrateslots",
            "getslotmigrations",
            "cancelslotmigrations",
            "import",
            "deliver");

    @Test
    void aNameThatIsDeclaredTwiceIsAnError() {
        Family family = Family.of(Group.SERVER, Command.command("TWICE"));

        assertThatThrownBy(() -> new CommandTable(List.of(family, family))).hasMessage("TWICE is declared twice.");
        assertThatThrownBy(
                        () -> Family.of(Group.SERVER, Command.command("PARENT").subcommands(Command.command("HELP"))))
                .hasMessage("PARENT HELP is declared twice.");
    }

    @Test
    void aritiesFlagsAndKeysAreThoseOfRedis(@TempDir Path directory) throws ServerException {
        try (Comparison servers = new Comparison(directory);
                Comparison.Pair both = servers.connect(Protocol.RESP2)) {
            List<String> different = Catalog.COMMANDS.withSubcommands().stream()
                    .filter(command -> command.group().module().isEmpty())
                    .map(Command::name)
                    .filter(name -> !shapeOf(both.thaw(), name).equals(shapeOf(both.redis(), name)))
                    .toList();

            Set<String> expected = new HashSet<>(both.redisIsAsNewAsThaw() ? Set.of() : CHANGED_SINCE_7_0);
            NEWER_THAN_7_4.values().forEach(expected::addAll);
            expected.addAll(DECLARED_OTHERWISE);
            CLUSTER_DECLARED_OTHERWISE.forEach(name -> expected.add("cluster|" + name));
            assertThat(different).containsExactlyInAnyOrderElementsOf(expected);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"REDIS_88", "VALKEY_91"})
    void newerCommandsAreDeclaredAsByTheServerThatHasThem(Peer peer, @TempDir Path directory) throws ServerException {
        try (Comparison servers = new Comparison(peer.start(directory));
                Comparison.Pair both = servers.connect(Protocol.RESP2)) {
            assertThat(NEWER_THAN_7_4.get(peer))
                    .filteredOn(name -> !DECLARED_OTHERWISE.contains(name))
                    .allSatisfy(name -> assertThat(shapeOf(both.thaw(), name)).isEqualTo(shapeOf(both.redis(), name)));
        }
    }

    @Test
    void everyCommandRefusesTooFewArguments() {
        Session client = new TestEngine().connect();
        for (Command command : Catalog.COMMANDS.withSubcommands()) {
            int tooFew = Math.abs(command.arity()) - command.nameLength() - 1;
            if (tooFew >= 0) {
                client.expect(
                        command.title() + " x".repeat(tooFew),
                        "-ERR wrong number of arguments for '" + command.name() + "' command");
            }
        }
    }

    @Test
    void noArgumentsBreakACommandOnAKeyOfAnyType() {
        TestEngine server = new TestEngine();
        Random random = new Random(1);
        List<String> words = List.of(
                "k", "0", "1", "-1", "2", "9223372036854775807", "-9223372036854775808", "\"\"", "inf", "*", "+", "-");
        for (Command command : Catalog.COMMANDS.withSubcommands()) {
            List<String> keywords =
                    List.of(command.syntax().replaceAll("[^A-Z$~ -]", "").split(" +", -1));
            for (int attempt = 0; attempt < 300 && !command.keys().isEmpty() && !command.has(Flag.PUBSUB); attempt++) {
                Session client = server.connect();
                client.call("DEL k");
                client.call(List.of(
                                "SET k 1",
                                "RPUSH k 1",
                                "SADD k 1",
                                "HSET k 1 1",
                                "ZADD k 1 1",
                                "XGROUP CREATE k 1 0 MKSTREAM")
                        .get(attempt % 6));
                String arguments = Stream.generate(() -> random.nextInt(4) == 0 ? keywords : words)
                        .limit(Math.max(
                                0,
                                Math.abs(command.arity())
                                        - command.nameLength()
                                        - 1
                                        + (command.arity() < 0 ? random.nextInt(4) : 0)))
                        .map(choices -> choices.get(random.nextInt(choices.size())))
                        .collect(Collectors.joining(" "));
                client.call("MULTI");
                client.call(command.title() + " k " + arguments);

                assertThat(client.call("EXEC").toString())
                        .as("%s k %s", command.title(), arguments)
                        .doesNotContain("internal error", "-OOM");
                server.engine().disconnect(client.connection());
            }
        }
    }

    @Test
    void everySyntaxLineCanBeGivenToClients() {
        assertThat(new TestEngine().connect().call("COMMAND DOCS").pairs()).hasSameSizeAs(Catalog.COMMANDS.topLevel());
    }

    @Test
    void theManualListsTheTable() throws IOException {

        GeneratedPage.assertCurrent(PAGE, page());
    }

    private static String page() {
        StringBuilder page = new StringBuilder("""
                # Commands

                Generated from the command table. [Compatibility](compatibility.md) has what is left out or differs.
                """);
        for (Group group : Group.values()) {
            page.append("\n## " + group.label() + "\n\n| Command | Does |\n|---|---|\n");
            Catalog.COMMANDS.withSubcommands().stream()
                    .filter(command ->
                            command.group() == group && !command.name().endsWith("|help"))
                    .filter(command -> command.subcommands().isEmpty() || command.accepts(1))
                    .sorted(Comparator.comparing(Command::name))
                    .forEach(command -> page.append("| `"
                            + (command.title() + " " + command.syntax()).strip().replace("|", "\\|") + "` | "
                            + command.summary() + " |\n"));
        }
        return page.toString();
    }

    /** Name, arity, flags, first key, last key and step. */
    private static String shapeOf(RespClient server, String name) {
        return server.call("COMMAND INFO " + name).get(0).items().stream()
                .limit(6)
                .toList()
                .toString();
    }
}
