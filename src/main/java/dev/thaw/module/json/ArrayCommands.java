package dev.thaw.module.json;

import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkData;
import static dev.thaw.command.Flag.DENYOOM;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The commands on the arrays in a document. */
final class ArrayCommands {
    static final Family FAMILY = Family.of(
            Group.JSON,
            JsonCall.write("ARRAPPEND", "key path value [value ...]", -3, call -> insert(call, false))
                    .flags(DENYOOM)
                    .summary("Appends to the arrays at a path, and gives their lengths."),
            JsonCall.write("ARRINSERT", "key path index value [value ...]", -5, call -> insert(call, true))
                    .flags(DENYOOM)
                    .summary("Inserts into the arrays at a path, and gives their lengths."),
            JsonCall.write("ARRPOP", "key [FORMAT <STRINGS | EXPAND1 | EXPAND>] [path [index]]", -2, ArrayCommands::pop)
                    .summary("Removes and gives an item of each array at a path, by default the last."),
            JsonCall.write("ARRTRIM", "key path start stop", 5, ArrayCommands::trim)
                    .summary("Keeps only a range of the arrays at a path, and gives their lengths."),
            JsonCall.read("ARRINDEX", "key path value [start [stop]]", -4, ArrayCommands::search)
                    .summary("Finds the first index of a value in the arrays at a path."),
            JsonCall.read("ARRLEN", "key [path]", -2, ArrayCommands::length)
                    .summary("Gives the lengths of the arrays at a path."));

    private static final String NO_ARRAY = "not an array";

    private ArrayCommands() {}

    private static void insert(JsonCall call, boolean takesIndex) {
        Bytes key = call.args().next();
        JsonPath path = JsonPath.of(call.args().next());
        long index = takesIndex ? call.args().nextLong() : 0;
        List<Node> items = call.remainingValues();
        call.changeEach(
                key,
                path,
                Node.Array.class,
                (update, match, array) -> {
                    int size = array.items.size();
                    long at = takesIndex && index >= 0 ? index : size + index;
                    checkData(at >= 0 && at <= size, "index out of bounds");
                    update.splice(match, (int) at, (int) at, items);
                    return Optional.of(new Node.Whole((long) size + items.size()));
                },
                call.lengths(path, NO_ARRAY));
    }

    private static void pop(JsonCall call) {
        Arguments args = call.args();
        Bytes key = args.next();
        ReplyFormat format =
                args.accept("FORMAT", 1) ? ReplyFormat.next(call, ReplyFormat.STRING) : ReplyFormat.STRINGS;
        JsonPath path = JsonPath.nextOrDefault(args);
        long index = args.hasNext() ? args.nextLong() : -1;
        check(!path.isLegacy() || format == ReplyFormat.STRINGS, "Legacy paths are supported only with FORMAT STRINGS");
        call.changeEach(
                key,
                path,
                Node.Array.class,
                (update, match, array) -> {
                    if (array.items.isEmpty()) {
                        return Optional.empty();
                    }
                    int at = nearestItem(index, array);
                    update.splice(match, at, at + 1, List.of());
                    return Optional.of(array.items.get(at));
                },
                call.replier(path, NO_ARRAY, item -> format.write(item, JsonPrinter.COMPACT, call)));
    }

    private static void trim(JsonCall call) {
        Bytes key = call.args().next();
        JsonPath path = JsonPath.of(call.args().next());
        long start = call.args().nextLong();
        long stop = call.args().nextLong();
        call.changeEach(
                key,
                path,
                Node.Array.class,
                (update, match, array) -> {
                    int to = Math.min(array.items.size(), nearestItem(stop, array) + 1);
                    int from = start >= array.items.size() ? to : Math.min(to, nearestItem(start, array));
                    update.keep(match, from, to);
                    return Optional.of(new Node.Whole((long) to - from));
                },
                call.lengths(path, NO_ARRAY));
    }

    private static void search(JsonCall call) {
        Arguments args = call.args();
        Bytes key = args.next();
        JsonPath path = JsonPath.of(args.next());
        Node wanted = call.parse(args.next());
        long start = args.hasNext() ? args.nextLong() : 0;
        long stop = args.hasNext() ? args.nextLong() : 0;
        if (args.hasNext()) {
            throw args.wrongNumber();
        }
        Selector document = call.open(key).orElseThrow(JsonCall::noSuchPath);
        Consumer<Node.Array> answer = array -> {
            int size = array.items.size();
            document.spend(size);
            int to = (int) (stop > 0 ? Math.min(stop, size) : Math.max(0, size + stop));
            call.reply()
                    .integer(IntStream.range(nearestItem(start, array), to)
                            .filter(i -> array.items.get(i).isSameAs(wanted))
                            .findFirst()
                            .orElse(-1));
        };
        if (!path.isLegacy()) {
            call.replyForEach(document.nodesAt(path), Node.Array.class, answer);
        } else if (InspectionCommands.firstOf(document.nodesAt(path)) instanceof Node.Array array) {
            answer.accept(array);
        } else {
            throw JsonCall.wrongType("array");
        }
    }

    private static void length(JsonCall call) {
        Bytes key = call.args().next();
        JsonPath path = JsonPath.nextOrDefault(call.args());
        Optional<List<Node>> nodes = call.open(key).map(document -> document.nodesAt(path));
        if (!path.isLegacy()) {
            call.replyForEach(
                    nodes.orElseThrow(JsonCall::noSuchKey),
                    Node.Array.class,
                    array -> call.reply().integer(array.items.size()));
        } else if (nodes.isEmpty()) {
            call.reply().nil();
        } else if (InspectionCommands.firstOf(nodes.get()) instanceof Node.Array array) {
            call.reply().integer(array.items.size());
        } else {
            throw JsonCall.noSuchPathOr(NO_ARRAY);
        }
    }

    /** A negative index counts from the end, and one beyond either end means the item there. */
    private static int nearestItem(long index, Node.Array array) {
        int size = array.items.size();
        return (int) Math.max(0, index < 0 ? size + index : Math.min(index, size - 1L));
    }
}
