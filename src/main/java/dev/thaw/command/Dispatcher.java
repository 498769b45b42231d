package dev.thaw.command;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.config.Directives;
import dev.thaw.keyspace.WrongTypeException;
import dev.thaw.resp.Request;
import dev.thaw.resp.RespWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes one request to its reply: refuses it if it may not run, and turns any failure of its handler into an error. */
final class Dispatcher {
    private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);

    private final ServerState server;

    Dispatcher(ServerState server) {
        this.server = server;
    }

    void dispatch(Client client, @Nullable Command command, Request request) {
        RespWriter reply = client.writer();
        int start = reply.size();
        try {
            Command admitted = admit(command, request.words());
            server.keyspace().readClock();
            server.statistics().count(Counter.TOTAL_COMMANDS_PROCESSED);
            admitted.handler().run(new Call(server, client, new Arguments(admitted, request.words()), reply));
        } catch (CommandException | WrongTypeException refusal) {
            fail(reply, start, requireNonNull(refusal.getMessage()));
        } catch (OutOfMemoryError exhausted) {
            fail(reply, start, "OOM there is not enough memory for this command");
        } catch (RuntimeException | StackOverflowError bug) {
            // Were this to reach the actor, it would end the server and lose the data.
            LOG.error("{} failed unexpectedly.", request.name(), bug);
            fail(reply, start, "ERR internal error; the server's log has the details");
        }
    }

    private Command admit(@Nullable Command command, List<Bytes> words) {
        if (command == null) {
            throw server.commands().unknown(words);
        }
        if (!command.accepts(words.size())) {
            throw CommandException.wrongNumberOfArguments(command);
        }
        if (server.loadStatus().loading() && !command.has(Flag.LOADING)) {
            throw CommandException.withCode("LOADING", "Redis is loading the dataset in memory");
        }
        if (command.has(Flag.WRITE) && server.settings().get(Directives.READ_ONLY)) {
            throw CommandException.withCode("READONLY", "You can't write against a read only server.");
        }
        return command;
    }

    private void fail(RespWriter reply, int start, String error) {
        reply.truncate(start);
        reply.error(error);
        server.statistics().count(Counter.TOTAL_ERROR_REPLIES);
    }
}
