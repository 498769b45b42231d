package dev.thaw.module.json;

import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkData;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.KeyUse.READ_UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.memory.MemoryBudget;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The commands that set and remove values of any kind. */
final class DocumentCommands {
    static final Family FAMILY = Family.of(
            Group.JSON,
            JsonCall.write(
                            "SET",
                            "key path value [NX | XX] [FPHA <BF16 | FP16 | FP32 | FP64>]",
                            -4,
                            DocumentCommands::set)
                    .flags(DENYOOM)
                    .summary("Sets the values at a path, or adds a member."),
            JsonCall.write("MSET", "key path value [key path value ...]", -4, DocumentCommands::setSeveral)
                    .flags(DENYOOM)
                    .keys(READ_UPDATE.range(1, -1, 3))
                    .summary("Sets values in several documents, or in none."),
            JsonCall.write("MERGE", "key path value", -4, DocumentCommands::merge)
                    .flags(DENYOOM)
                    .summary("Applies a JSON Merge Patch to the values at a path."),
            JsonCall.write("DEL", "key [path]", -2, DocumentCommands::delete)
                    .summary("Removes the values at a path, and counts them."),
            JsonCall.write("FORGET", "key [path]", -2, DocumentCommands::delete).summary("The same as JSON.DEL."),
            JsonCall.write("CLEAR", "key [path]", -2, DocumentCommands::clear)
                    .summary("Empties the arrays and objects at a path, and sets its numbers to 0."));

    private static final KeyEvent DELETED = KeyEvent.module("json.del");

    private DocumentCommands() {}

    private static void set(JsonCall call) {
        Arguments args = call.args();
        Bytes key = args.next();
        JsonPath path = JsonPath.of(args.next());
        Node value = call.parse(args.next());
        Assignment.Mode mode = Assignment.Mode.ALWAYS;
        while (args.hasNext()) {
            if (mode == Assignment.Mode.ALWAYS && args.accept("NX")) {
                mode = Assignment.Mode.IF_ABSENT;
            } else if (mode == Assignment.Mode.ALWAYS && args.accept("XX")) {
                mode = Assignment.Mode.IF_PRESENT;
            } else if (args.accept("FPHA")) {
                args.accept(FloatWidth.values())
                        .orElseThrow(() -> CommandException.of("invalid FPHA type"))
                        .narrow(value);
            } else {
                readInputFormat(args);
            }
        }
        assign(call, key, new Assignment(path, value, mode));
    }

    private static void merge(JsonCall call) {
        Bytes key = call.args().next();
        Assignment assignment = nextAssignment(call, Assignment.Mode.MERGE);
        while (call.args().hasNext()) {
            readInputFormat(call.args());
        }
        assign(call, key, assignment);
    }

    private static void readInputFormat(Arguments args) {
        checkSyntax(args.accept("FORMAT"));
        check(args.accept("JSON") || args.accept("STRING"), "wrong format; Thaw takes only JSON");
    }

    private static Assignment nextAssignment(JsonCall call, Assignment.Mode mode) {
        return new Assignment(
                JsonPath.of(call.args().next()), call.parse(call.args().next()), mode);
    }

    private static void assign(JsonCall call, Bytes key, Assignment assignment) {
        Optional<Edit<Document>> edit = call.edit(key);
        if (edit.isEmpty() && assignment.mode() != Assignment.Mode.IF_PRESENT) {
            Document document = newDocument(assignment);
            call.memory().reserveWrite(document.memoryUsage(), 0);
            JsonType.INSTANCE.create(call.call().db(), key, document, call.event());
            call.reply().ok();
            return;
        }
        Optional<Update> update = edit.flatMap(found -> assignment.planFor(found.value(), call.memory()));
        if (update.isPresent()) {
            call.commit(edit.orElseThrow(), update.get());
            call.reply().ok();
        } else {
            call.reply().nil();
        }
    }

    private static Document newDocument(Assignment assignment) {
        checkData(assignment.path().isRoot(), "new objects must be created at the root");
        check(assignment.value().weight() <= Document.MAX_WEIGHT, Document.TOO_LARGE);
        return new Document(assignment.value());
    }

    /** Each assignment is tried against the documents as they were, and then made on them as they have become. */
    private static void setSeveral(JsonCall call) {
        if (call.args().remaining() % 3 != 0) {
            throw call.args().wrongNumber();
        }
        List<Map.Entry<Bytes, Assignment>> assignments = new ArrayList<>();
        long growth = 0;
        while (call.args().hasNext()) {
            Bytes key = call.args().next();
            Assignment assignment = nextAssignment(call, Assignment.Mode.ALWAYS);
            growth += call.edit(key)
                    .map(edit -> assignment
                            .planFor(edit.value(), call.memory())
                            .map(Update::growth)
                            .orElse(0L))
                    .orElseGet(() -> newDocument(assignment).memoryUsage());
            assignments.add(Map.entry(key, assignment));
        }
        call.memory().reserveWrite(growth, 0);
        assignments.forEach(assignment -> assignReserved(call, assignment.getKey(), assignment.getValue()));
        call.reply().ok();
    }

    private static void assignReserved(JsonCall call, Bytes key, Assignment assignment) {
        Optional<Edit<Document>> edit = call.edit(key);
        if (edit.isEmpty()) {
            JsonType.INSTANCE.create(call.call().db(), key, newDocument(assignment), call.event());
            return;
        }
        try {
            assignment.planFor(edit.get().value(), MemoryBudget.UNLIMITED).ifPresent(update -> {
                update.apply();
                edit.get().commit(call.event());
            });
        } catch (CommandException placeIsGone) {
            // An earlier assignment has replaced what this one was to change, and so wins.
        }
    }

    private static void delete(JsonCall call) {
        Bytes key = call.args().next();
        JsonPath path = JsonPath.nextOrDefault(call.args());
        Edit<Document> edit = call.edit(key).orElse(null);
        if (edit == null || path.isRoot()) {
            call.reply().flag(edit != null && call.call().db().remove(key, DELETED));
            return;
        }
        List<Match> matches = outermost(new Selector(edit.value(), call.memory()).select(path.steps()), call.memory());
        Update update = new Update(edit.value());
        matches.forEach(update::remove);
        update.apply();
        if (!matches.isEmpty() && isEmptyContainer(edit.value().root())) {
            call.call().db().remove(key, DELETED);
        } else {
            edit.commitIf(!matches.isEmpty(), DELETED);
        }
        call.reply().integer(matches.size());
    }

    private static void clear(JsonCall call) {
        Bytes key = call.args().next();
        JsonPath path = JsonPath.nextOrDefault(call.args());
        if (call.args().hasNext()) {
            throw call.args().wrongNumber();
        }
        Edit<Document> edit = call.edit(key).orElseThrow(JsonCall::noSuchKey);
        List<Match> matches = outermost(
                new Selector(edit.value(), call.memory())
                        .select(path.steps()).stream()
                                .filter(match -> cleared(match.node()).isPresent())
                                .toList(),
                call.memory());
        Update update = new Update(edit.value());
        matches.forEach(match -> update.set(match, cleared(match.node()).orElseThrow()));
        call.commit(edit, update);
        call.reply().integer(matches.size());
    }

    /** Empty if the node is clear already, or of a kind that is never cleared. */
    private static Optional<Node> cleared(Node node) {
        if (node instanceof Node.Numeric number) {
            return number.asDouble() == 0 ? Optional.empty() : Optional.of(new Node.Whole(0));
        }
        if (isEmptyContainer(node)) {
            return Optional.empty();
        }
        if (node instanceof Node.Array) {
            return Optional.of(new Node.Array(List.of()));
        }
        return node instanceof Node.Members ? Optional.of(new Node.Members()) : Optional.empty();
    }

    private static boolean isEmptyContainer(Node node) {
        return (node instanceof Node.Array array && array.items.isEmpty())
                || (node instanceof Node.Members object && object.byName.isEmpty());
    }

    /** Each place once, and none that lies inside another. */
    private static List<Match> outermost(List<Match> matches, MemoryBudget budget) {
        budget.reserve((long) NodeReader.COST_OF_NODE * matches.size());
        Map<Match.Place, Match> byPlace = new LinkedHashMap<>();
        matches.forEach(match -> byPlace.putIfAbsent(match.place(), match));
        return byPlace.values().stream()
                .filter(match -> Stream.iterate(match.parent(), Objects::nonNull, Match::parent)
                        .noneMatch(outer -> byPlace.containsKey(outer.place())))
                .toList();
    }
}
