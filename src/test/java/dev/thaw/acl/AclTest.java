package dev.thaw.acl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.client.Connection;
import dev.thaw.command.Command;
import dev.thaw.family.Catalog;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AclTest {
    private final TestEngine server = new TestEngine();
    private final Session admin = server.connect();

    @Test
    void beforeLoginOnlyFourCommandsRun() {
        admin.expect("CONFIG SET requirepass secret", "+OK");
        List<String> allowed = Catalog.COMMANDS.withSubcommands().stream()
                .filter(command -> command.subcommands().isEmpty() || command.accepts(1))
                .filter(command -> {
                    String request = command.title() + " 1".repeat(Math.abs(command.arity()) - command.nameLength());
                    return !server.connect()
                            .call(request)
                            .text()
                            .matches(".*NOAUTH Authentication required.|ERR DEBUG command not allowed.*");
                })
                .map(Command::name)
                .toList();
        assertThat(allowed).containsExactlyInAnyOrder("auth", "hello", "quit", "reset");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "GET theirs",
                "SORT mine BY th*",
                "SORT mine GET th*",
                "SORT mine STORE theirs GET STORE",
                "SORT mine STORE theirs BY STORE LIMIT 0 1",
                "XREADGROUP COUNT 1 GROUP STREAMS mine STREAMS theirs >",
                "COPY theirs mine",
                "ZUNIONSTORE mine 1 theirs",
                "GEORADIUS mine 0 0 1 m STOREDIST theirs",
                "EVAL \"return redis.call('GET', 'theirs')\" 0",
                "EVAL \"return redis.call('SORT', 'mine', 'GET', '*')\" 0"
            })
    void noWayLeadsToAnothersKey(String request) {
        Session user = loggedIn("+@all ~mine ~STORE ~STREAMS ~LIMIT");
        assertThat(user.call(request).toString())
                .matches("-.*(No permissions to access a key|insufficient ACL permissions).*");
    }

    @Test
    void rightsAreCheckedAgainWhenAQueuedOrBlockedCommandRuns() {
        Session queued = loggedIn("+@all ~*");
        Session blocked = loggedIn("");
        queued.call("MULTI");
        queued.call("GET k");
        blocked.send("BLPOP k 0");
        admin.call("ACL SETUSER ann resetkeys");
        admin.call("RPUSH k v");
        assertThat(queued.call("EXEC").get(0).text()).startsWith("NOPERM ACLs rules changed");
        blocked.expectNext("-NOPERM No permissions to access a key");
        admin.expect("LLEN k", ":1");
    }

    @Test
    void clientsGoWithTheirUserOrItsChannels() {
        Session listener = loggedIn("+@all &news");
        Session other = loggedIn("");
        listener.call("SUBSCRIBE news");
        admin.call("ACL SETUSER ann resetchannels");
        assertThat(listener.connection().state()).isNotEqualTo(Connection.State.OPEN);
        other.expect("PING", "+PONG");
        admin.call("ACL DELUSER ann");
        assertThat(other.connection().state()).isNotEqualTo(Connection.State.OPEN);
    }

    @Test
    void refusalsAreLoggedAndGrouped() {
        Session user = loggedIn("+get");
        user.call("GET k");
        user.call("GET k");
        user.call("AUTH ann wrong");
        assertThat(admin.call("ACL LOG").items())
                .extracting(item -> item.get("count") + " " + item.get("reason") + " " + item.get("object"))
                .containsExactly(":1 \"auth\" \"AUTH\"", ":2 \"key\" \"k\"");
    }

    @Test
    void passwordsReachNeitherMonitorNorSlowLog() {
        Session monitor = server.connect();
        monitor.call("MONITOR");
        admin.call("CONFIG SET slowlog-log-slower-than 0");
        List.of(
                        "ACL SETUSER ann on >secret",
                        "CONFIG SET timeout 0 requirepass secret",
                        "AUTH secret",
                        "HELLO 2 AUTH default secret",
                        "MIGRATE h 1 k 0 1 AUTH2 ann secret")
                .forEach(admin::call);
        assertThat(admin.call("SLOWLOG GET").toString()).contains("(redacted)").doesNotContain("secret");
        assertThat(Stream.generate(monitor::receive).limit(2).toList().toString())
                .contains("(redacted)")
                .doesNotContain("secret");
    }

    @Test
    void aPasswordLiftsProtectedMode() throws IOException {
        InetAddress outside = InetAddress.getByAddress(new byte[] {(byte) 192, 0, 2, 1});
        assertThat(server.connectFrom(outside).receive().text()).startsWith("DENIED");
        admin.call("CONFIG SET requirepass secret");
        server.connectFrom(outside).expect("AUTH secret", "+OK");
    }

    @Test
    void theAclFileIsSavedAndLoadedWholeOrNotAtAll(@TempDir Path directory) throws IOException {
        Path file = directory.resolve("users.acl");
        Session client = new TestEngine("--aclfile", file.toString()).connect();
        client.call("ACL SETUSER ann on >secret %R~a* +get (~b +set)");
        String users = client.call("ACL LIST").toString();
        client.expect("ACL SAVE", "+OK");
        client.call("ACL DELUSER ann");
        client.expect("ACL LOAD", "+OK");
        client.expect("ACL LIST", users);
        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        Files.writeString(file, "user bob on\nuser eve +gte\n");
        assertThat(client.call("ACL LOAD").text()).contains("line 2", "+gte");
        client.expect("ACL LIST", users);
    }

    private Session loggedIn(String rules) {
        admin.expect("ACL SETUSER ann on >secret " + rules, "+OK");
        Session user = server.connect();
        user.expect("AUTH ann secret", "+OK");
        return user;
    }
}
