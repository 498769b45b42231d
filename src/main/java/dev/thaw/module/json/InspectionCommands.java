package dev.thaw.module.json;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.WrongTypeException;
import dev.thaw.resp.ReplyWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The commands that read values of any kind, and the members of objects. */
final class InspectionCommands {
    static final Family FAMILY = Family.of(
            Group.JSON,
            JsonCall.read(
                            "GET",
                            "key [INDENT indent] [NEWLINE newline] [SPACE space] [FORMAT <STRING | EXPAND1 | EXPAND>] [path [path ...]]",
                            -2,
                            InspectionCommands::get)
                    .summary("Gives the values at some paths as JSON."),
            JsonCall.read("MGET", "key [key ...] path", -3, InspectionCommands::getSeveral)
                    .keys(READ.range(1, -2, 1))
                    .summary("Gives the values at one path of several documents."),
            JsonCall.read("RESP", "key [path]", -2, InspectionCommands::asResp)
                    .summary("Gives the values at a path as nested replies."),
            JsonCall.read("TYPE", "key [path]", -2, InspectionCommands::type)
                    .summary("Names the kinds of the values at a path."),
            JsonCall.read("OBJKEYS", "key [path]", -2, InspectionCommands::names)
                    .summary("Lists the names in the objects at a path."),
            JsonCall.read("OBJLEN", "key [path]", -2, InspectionCommands::countMembers)
                    .summary("Counts the members of the objects at a path."),
            command("JSON.DEBUG")
                    .summary("Looks into a document's storage.")
                    .subcommands(command("MEMORY", "key [path]")
                            .arity(-3)
                            .flags(READONLY)
                            .keys(READ.at(2))
                            .summary("Estimates the bytes that the values at a path take.")
                            .handler(call -> memory(new JsonCall(call)))));

    private InspectionCommands() {}

    private static void get(JsonCall call) {
        Arguments args = call.args();
        Bytes key = args.next();
        List<JsonPath> paths = new ArrayList<>();
        JsonPrinter printer = JsonPrinter.COMPACT;
        ReplyFormat format = ReplyFormat.STRING;
        while (args.hasNext()) {
            if (args.accept("INDENT")) {
                printer = new JsonPrinter(args.next().text(), printer.newline(), printer.space());
            } else if (args.accept("NEWLINE")) {
                printer = new JsonPrinter(printer.indent(), args.next().text(), printer.space());
            } else if (args.accept("SPACE")) {
                printer = new JsonPrinter(
                        printer.indent(), printer.newline(), args.next().text());
            } else if (args.accept("FORMAT")) {
                format = ReplyFormat.next(call, ReplyFormat.STRINGS);
            } else if (!args.accept("NOESCAPE")) {
                paths.add(JsonPath.of(args.next()));
            }
        }
        if (paths.isEmpty()) {
            paths.add(JsonPath.DEFAULT);
        }
        Selector document = call.open(key).orElse(null);
        if (document == null) {
            call.reply().nil();
        } else if (format == ReplyFormat.STRING) {
            call.reply().bulk(printer.print(selection(document, paths), call.memory()));
        } else {
            call.reply().array(paths.size());
            for (JsonPath path : paths) {
                List<Node> nodes = document.nodesAt(path);
                call.reply().array(nodes.size());
                for (Node node : nodes) {
                    format.write(node, printer, call);
                }
            }
        }
    }

    /** Several paths give an object, by their texts. They count as legacy ones only if all are. */
    private static Node selection(Selector document, List<JsonPath> paths) {
        boolean isLegacy = paths.stream().allMatch(JsonPath::isLegacy);
        Node.Members byPath = new Node.Members();
        for (JsonPath path : paths) {
            List<Node> nodes = document.nodesAt(path);
            byPath.byName.put(path.text(), isLegacy ? firstOf(nodes) : new Node.Array(nodes));
        }
        return paths.size() == 1 ? byPath.byName.values().iterator().next() : byPath;
    }

    static Node firstOf(List<Node> nodes) {
        return nodes.stream().findFirst().orElseThrow(JsonCall::noSuchPath);
    }

    private static void getSeveral(JsonCall call) {
        List<Bytes> keys = call.args().next(call.args().remaining() - 1L);
        JsonPath path = JsonPath.of(call.args().next());
        call.reply().array(keys.size());
        for (Bytes key : keys) {
            call.reply()
                    .bulkOrNil(openIfJson(call, key)
                            .map(document -> document.nodesAt(path))
                            .flatMap(nodes ->
                                    path.isLegacy() ? nodes.stream().findFirst() : Optional.of(new Node.Array(nodes)))
                            .map(call::print));
        }
    }

    private static Optional<Selector> openIfJson(JsonCall call, Bytes key) {
        try {
            return call.open(key);
        } catch (WrongTypeException otherType) {
            return Optional.empty();
        }
    }

    private static void asResp(JsonCall call) {
        Bytes key = call.args().next();
        JsonPath path = JsonPath.nextOrDefault(call.args());
        call.open(key)
                .ifPresentOrElse(
                        document -> answer(call, document, path, node -> writeResp(node, call.reply())),
                        call.reply()::nil);
    }

    private static void writeResp(Node node, ReplyWriter reply) {
        if (node instanceof Node.Members object) {
            reply.array(1 + 2L * object.byName.size()).status("{");
            object.byName.forEach((name, member) -> writeResp(member, reply.bulk(Bytes.of(name))));
        } else if (node instanceof Node.Array array) {
            reply.array(1L + array.items.size()).status("[");
            array.items.forEach(item -> writeResp(item, reply));
        } else if (node instanceof Node.Bool bool) {
            reply.status(String.valueOf(bool.value()));
        } else {
            ReplyFormat.writeScalar(node, reply);
        }
    }

    private static void memory(JsonCall call) {
        Bytes key = call.args().next();
        JsonPath path = JsonPath.nextOrDefault(call.args());
        Optional<Selector> document = call.open(key);
        if (document.isPresent()) {
            answer(call, document.get(), path, node -> {
                long weight = node.weight();
                document.get().spend(weight / NodeReader.COST_OF_NODE);
                call.reply().integer(weight);
            });
        } else if (path.isLegacy()) {
            call.reply().integer(0);
        } else {
            call.reply().array(0);
        }
    }

    private static void answer(JsonCall call, Selector document, JsonPath path, Consumer<Node> answer) {
        if (path.isLegacy()) {
            answer.accept(firstOf(document.nodesAt(path)));
        } else {
            call.replyForEach(document.nodesAt(path), Node.class, answer);
        }
    }

    private static void type(JsonCall call) {
        Bytes key = call.args().next();
        JsonPath path = JsonPath.nextOrDefault(call.args());
        Optional<List<Node>> nodes = call.open(key).map(document -> document.nodesAt(path));
        if (call.isResp3()) {
            call.reply().array(1);
        }
        if (nodes.isPresent() && !path.isLegacy()) {
            call.replyForEach(nodes.get(), Node.class, node -> call.reply().bulk(node.typeName()));
        } else {
            call.reply()
                    .bulkOrNil(
                            nodes.flatMap(found -> found.stream().findFirst()).map(node -> Bytes.of(node.typeName())));
        }
    }

    private static void names(JsonCall call) {
        onObjects(call, JsonCall::noSuchKey, () -> JsonCall.noSuchPathOr("not an object"), object -> {
            call.reply().array(object.byName.size());
            object.byName.keySet().forEach(name -> call.reply().bulk(Bytes.of(name)));
        });
    }

    private static void countMembers(JsonCall call) {
        onObjects(
                call,
                () -> JsonCall.noSuchPathOr("not an object"),
                () -> JsonCall.wrongType("object"),
                object -> call.reply().integer(object.byName.size()));
    }

    /** With a legacy path a missing key or match is nil, and only a value of another kind an error. */
    private static void onObjects(
            JsonCall call,
            Supplier<CommandException> noKey,
            Supplier<CommandException> noObject,
            Consumer<Node.Members> answer) {
        Bytes key = call.args().next();
        JsonPath path = JsonPath.nextOrDefault(call.args());
        Optional<List<Node>> nodes = call.open(key).map(document -> document.nodesAt(path));
        if (!path.isLegacy()) {
            call.replyForEach(nodes.orElseThrow(noKey), Node.Members.class, answer);
        } else if (nodes.isEmpty() || nodes.get().isEmpty()) {
            call.reply().nil();
        } else if (nodes.get().get(0) instanceof Node.Members object) {
            answer.accept(object);
        } else {
            throw noObject.get();
        }
    }
}
