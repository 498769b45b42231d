package dev.thaw.module.json;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.READ;
import static dev.thaw.command.KeyUse.READ_UPDATE;
import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.memory.WriteBudget;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.resp.Protocol;
import dev.thaw.resp.ReplyWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** What the JSON commands do alike with a call: its values, its errors, and its replies for each match of a path. */
record JsonCall(Call call) {
    static CommandBuilder read(String name, String syntax, int arity, Consumer<JsonCall> handler) {
        return declare(name, syntax, arity, handler).flags(READONLY).keys(READ.at(1));
    }

    static CommandBuilder write(String name, String syntax, int arity, Consumer<JsonCall> handler) {
        return declare(name, syntax, arity, handler).flags(WRITE).keys(READ_UPDATE.at(1));
    }

    private static CommandBuilder declare(String name, String syntax, int arity, Consumer<JsonCall> handler) {
        return command("JSON." + name, syntax).arity(arity).handler(call -> handler.accept(new JsonCall(call)));
    }

    static CommandException noSuchKey() {
        return CommandException.of("could not perform this operation on a key that doesn't exist")
                .causedByData();
    }

    static CommandException noSuchPath() {
        return CommandException.of("Path does not exist").causedByData();
    }

    static CommandException noSuchPathOr(String otherwise) {
        return CommandException.of("Path does not exist or " + otherwise).causedByData();
    }

    static CommandException wrongType(String expected) {
        return CommandException.withCode("WRONGTYPE", "wrong type of path value - expected " + expected)
                .causedByData();
    }

    Arguments args() {
        return call.args();
    }

    ReplyWriter reply() {
        return call.reply();
    }

    WriteBudget memory() {
        return call.db().memory();
    }

    boolean isResp3() {
        return reply().protocol() == Protocol.RESP3;
    }

    Node parse(Bytes text) {
        try {
            return NodeReader.ofText(text, memory());
        } catch (MalformedDataException malformed) {
            throw CommandException.exactly(requireNonNull(malformed.getMessage()));
        }
    }

    List<Node> remainingValues() {
        if (!args().hasNext()) {
            throw args().wrongNumber();
        }
        return args().rest().stream().map(this::parse).toList();
    }

    Bytes print(Node node) {
        return JsonPrinter.COMPACT.print(node, memory());
    }

    Optional<Selector> open(Bytes key) {
        return JsonType.INSTANCE.read(call.db(), key).map(document -> new Selector(document, memory()));
    }

    Optional<Edit<Document>> edit(Bytes key) {
        return JsonType.INSTANCE.edit(call.db(), key);
    }

    KeyEvent event() {
        return KeyEvent.module(call.command().name());
    }

    void commit(Edit<Document> edit, Update update) {
        if (!update.isEmpty()) {
            memory().reserveWrite(update.growth(), 0);
            update.apply();
            edit.commit(event());
        }
    }

    /** An array with a reply for each node of a kind, and nil for each other. */
    <N extends Node> void replyForEach(List<Node> nodes, Class<N> kind, Consumer<N> answer) {
        reply().array(nodes.size());
        for (Node node : nodes) {
            if (kind.isInstance(node)) {
                answer.accept(kind.cast(node));
            } else {
                reply().nil();
            }
        }
    }

    /** Plans a change to one match, and gives the result to reply with, if any. */
    interface Planner<N extends Node> {
        Optional<Node> plan(Update update, Match match, N node);
    }

    /** Changes each match of a kind. Before that the replier gets a result for each match, with none for other kinds. */
    <N extends Node> void changeEach(
            Bytes key, JsonPath path, Class<N> kind, Planner<N> planner, Consumer<List<Result>> replier) {
        Edit<Document> edit = edit(key).orElseThrow(JsonCall::noSuchKey);
        Update update = new Update(edit.value());
        Selector selector = new Selector(edit.value(), memory());
        List<Result> results = new ArrayList<>();
        for (Match match : selector.select(path.steps())) {
            boolean applies = kind.isInstance(match.node());
            memory().reserve(NodeReader.COST_OF_NODE + (match.node() instanceof Node.Text text ? text.weight() : 0));
            results.add(new Result(
                    applies, applies ? planner.plan(update, match, kind.cast(match.node())) : Optional.empty()));
        }
        replier.accept(results);
        commit(edit, update);
    }

    /** @param applies whether the match was of the kind that the command changes */
    record Result(boolean applies, Optional<Node> value) {}

    /** The usual replier: an array with nil where there is no result, or for a legacy path the last result alone. */
    Consumer<List<Result>> replier(JsonPath path, String legacyError, Consumer<Node> answer) {
        return results -> {
            List<Result> shown = path.isLegacy() ? List.of(lastOf(results, legacyError)) : results;
            if (!path.isLegacy()) {
                reply().array(shown.size());
            }
            shown.forEach(result -> result.value.ifPresentOrElse(answer, reply()::nil));
        };
    }

    /** As {@link #replier}, for results that are lengths. */
    Consumer<List<Result>> lengths(JsonPath path, String legacyError) {
        return replier(path, legacyError, length -> reply().integer(((Node.Whole) length).value()));
    }

    private static Result lastOf(List<Result> results, String error) {
        return results.stream()
                .filter(Result::applies)
                .reduce((earlier, later) -> later)
                .orElseThrow(() -> noSuchPathOr(error));
    }
}
