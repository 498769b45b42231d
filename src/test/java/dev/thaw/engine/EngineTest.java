package dev.thaw.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Connection;
import dev.thaw.command.Command;
import dev.thaw.command.CommandTable;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.admin.connection.ConnectionCommands;
import dev.thaw.platform.Disk;
import dev.thaw.rdb.Metadata;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import dev.thaw.value.StringValue;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

class EngineTest {
    private static final LoadId LOAD = new LoadId(1);

    private final TestEngine server = new TestEngine();
    private final Session client = server.connect();

    @Test
    void aKeyLivesThroughItsLastMillisecondAndNoLonger() {
        client.expect("SET k v PX 100", "+OK");
        server.clock().advance(Duration.ofMillis(100));
        client.expect("GET k", "\"v\"");
        server.clock().advance(Duration.ofMillis(1));
        client.expect("KEYS *", "[]");
        client.expect("GET k", "nil");
    }

    @Test
    void aKeyThatNobodyReadsExpiresToo() {
        client.expect("SET k v EX 5", "+OK");
        server.advance(Duration.ofSeconds(6));
        client.expect("DBSIZE", ":0");
        assertThat(client.info("expired_keys")).isEqualTo("1");
    }

    @Test
    void aCommandWaitsForTheLoadAndIsThenAnswered() {
        server.engine().loading(loads -> loads.begin(LOAD));
        client.send("GET k");
        server.advance(Duration.ofMillis(1400));
        client.expectNothing();

        server.engine()
                .loading(loads -> loads.find(LOAD)
                        .orElseThrow()
                        .add(
                                0,
                                Bytes.of("k"),
                                new StringValue(Bytes.of("v")),
                                Optional.empty(),
                                Duration.ZERO,
                                OptionalInt.empty()));
        server.engine().loading(loads -> loads.commit(LOAD, new Metadata()));
        client.expectNext("\"v\"");
    }

    @Test
    void aCommandThatOutwaitsItsPatienceIsToldOfTheLoad() {
        server.engine().loading(loads -> loads.begin(LOAD));
        server.engine().loading(loads -> loads.reportProgress(LOAD, 25, 100));
        client.send("GET k");
        server.advance(Duration.ofMillis(1500));
        client.expectNext("-LOADING Redis is loading the dataset in memory");
        assertThat(client.info("loading_loaded_perc")).isEqualTo("25.00");
    }

    @Test
    void protectedModeTurnsAwayClientsFromElsewhere() throws UnknownHostException {
        InetAddress elsewhere =
                InetAddress.getByAddress(new byte[] {(byte) 192, 0, 2, 1}); // A label; there is no socket.
        Session refused = server.connectFrom(elsewhere);
        assertThat(refused.receive().toString()).startsWith("-DENIED").contains("--protected-mode no");
        assertThat(refused.connection().state()).isEqualTo(Connection.State.CLOSE);

        new TestEngine("--protected-mode", "no").connectFrom(elsewhere).expect("PING", "+PONG");
    }

    @Test
    void aHandlersBugCostsOneErrorReplyAndNoHalfReply() {
        Family buggy = Family.of(Group.SERVER, Command.command("BUG").arity(1).handler(call -> {
            call.reply().array(2).ok();
            throw new StackOverflowError();
        }));
        Session session = new TestEngine(
                        new CommandTable(List.of(buggy, ConnectionCommands.FAMILY)), new Disk(), Runnable::run)
                .connect();
        session.expect("BUG", "-ERR internal error; the server's log has the details");
        session.expect("PING", "+PONG");
    }

    @Test
    void aClientsTextCannotBreakOutOfAnErrorLine() {
        client.expect("\"x\\r\\n+OK\"", "-ERR unknown command 'x  +OK', with args beginning with: ");
        client.expectNothing();
    }
}
