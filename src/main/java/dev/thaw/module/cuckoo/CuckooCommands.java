package dev.thaw.module.cuckoo;

import static dev.thaw.command.CommandException.checkData;
import static dev.thaw.command.CommandException.exactly;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.module.sketch.SketchCommands.existing;
import static dev.thaw.module.sketch.SketchCommands.expect;
import static dev.thaw.module.sketch.SketchCommands.expectCount;
import static dev.thaw.module.sketch.SketchCommands.ignoringOtherTypes;
import static dev.thaw.module.sketch.SketchCommands.integer;
import static dev.thaw.module.sketch.SketchCommands.letter;
import static dev.thaw.module.sketch.SketchCommands.operand;
import static dev.thaw.module.sketch.SketchCommands.within;
import static dev.thaw.module.sketch.SketchCommands.wordAfter;
import static dev.thaw.module.sketch.SketchCommands.write;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.module.cuckoo.CuckooFilter.Outcome;
import dev.thaw.module.sketch.Chunks;
import dev.thaw.module.sketch.Growth;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.resp.Protocol;
import dev.thaw.resp.ReplyWriter;
import java.util.List;
import java.util.Optional;

/** The commands that make and change cuckoo filters. */
final class CuckooCommands {
    private static final String INSERT_SYNTAX = "key [CAPACITY capacity] [NOCREATE] ITEMS item [item ...]";

    static final Family FAMILY = Family.of(
            Group.CF,
            write(
                            "CF.RESERVE",
                            "key capacity [BUCKETSIZE size] [MAXITERATIONS iterations] [EXPANSION expansion]",
                            -3,
                            CuckooCommands::reserve)
                    .flags(DENYOOM, FAST)
                    .summary("Makes an empty cuckoo filter."),
            write("CF.ADD", "key item", 3, call -> add(call, false))
                    .flags(DENYOOM)
                    .summary("Adds an item, even if it is there."),
            write("CF.ADDNX", "key item", 3, call -> add(call, true))
                    .flags(DENYOOM)
                    .summary("Adds an item unless it seems to be there."),
            write("CF.INSERT", INSERT_SYNTAX, -4, call -> insert(call, false))
                    .flags(DENYOOM)
                    .summary("Adds items, with a capacity for the filter if it has to be made."),
            write("CF.INSERTNX", INSERT_SYNTAX, -4, call -> insert(call, true))
                    .flags(DENYOOM)
                    .summary("As CF.INSERT, but skips the items that seem to be there."),
            write("CF.DEL", "key item", 3, CuckooCommands::delete).flags(FAST).summary("Removes one copy of an item."),
            write("CF.COMPACT", "key", 2, CuckooCommands::compact)
                    .summary("Moves items to older layers, and drops emptied ones."),
            write("CF.LOADCHUNK", "key iterator data", 4, CuckooCommands::loadChunk)
                    .flags(DENYOOM)
                    .summary("Restores a piece of a filter from CF.SCANDUMP."));

    static final String NOT_FOUND = "ERR not found";
    static final String INVALID_POSITION = "Invalid position";

    // The default of RedisBloom's cf-max-expansions. A primary may have a higher one.
    private static final int LAYERS_THAT_END_ADDING = 32;

    private CuckooCommands() {}

    private static void reserve(Call call) {
        Arguments args = call.args();
        expectCount(args, args.remaining() % 2 == 0);
        Bytes key = args.next();
        long capacity = integer(args.next(), "Bad capacity");
        long iterations =
                option(args, "MAXITERATIONS", 1, Settings.MAX_ITERATIONS).orElse((long) Settings.DEFAULT_ITERATIONS);
        long bucketSize =
                option(args, "BUCKETSIZE", 1, Settings.MAX_BUCKET_SIZE).orElse((long) Settings.DEFAULT_BUCKET_SIZE);
        long expansion = option(args, "EXPANSION", 0, Settings.MAX_EXPANSION).orElse((long) Settings.DEFAULT_EXPANSION);
        within(
                capacity,
                2 * bucketSize,
                Settings.MAX_CAPACITY,
                "Capacity must be in the range [2 * BUCKETSIZE, 1073741824]");
        checkData(CuckooType.INSTANCE.edit(call.db(), key).isEmpty(), "item exists");
        CuckooFilter filter = CuckooFilter.create(
                Settings.of(capacity, bucketSize, iterations, expansion), Growth.byCommand(call.db()));
        CuckooType.INSTANCE.create(call.db(), key, filter, eventOf(call));
        call.reply().ok();
    }

    private static Optional<Long> option(Arguments args, String name, long min, long max) {
        return wordAfter(name, args)
                .map(word -> within(
                        integer(word, "Couldn't parse " + name),
                        min,
                        max,
                        name + ": value must be in the range [" + min + ", " + max + "]"));
    }

    private static void add(Call call, boolean onlyIfAbsent) {
        Outcome outcome = addRest(call, call.args().next(), onlyIfAbsent, Optional.of(Settings.DEFAULT_CAPACITY))
                .get(0);
        if (outcome == Outcome.FULL) {
            throw exactly("Filter is full").causedByData();
        }
        call.reply().truth(outcome == Outcome.ADDED);
    }

    private static void insert(Call call, boolean onlyIfAbsent) {
        Arguments args = call.args();
        Bytes key = args.next();
        long capacity = Settings.DEFAULT_CAPACITY;
        boolean mayCreate = true;
        for (Bytes option = operand(args); letter(option, 0) != 'i'; option = operand(args)) {
            if (letter(option, 0) == 'c') {
                capacity = within(
                        integer(operand(args), "Bad capacity"),
                        2L * Settings.DEFAULT_BUCKET_SIZE,
                        Settings.MAX_CAPACITY,
                        "Capacity must be in the range [cf-bucket-size * 2, 1073741824]");
            } else {
                expect(letter(option, 0) == 'n', "Unknown argument received");
                mayCreate = false;
            }
        }
        expectCount(args, args.hasNext());
        List<Outcome> outcomes = addRest(call, key, onlyIfAbsent, mayCreate ? Optional.of(capacity) : Optional.empty());
        ReplyWriter reply = call.reply().array(outcomes.size());
        for (Outcome outcome : outcomes) {
            if (!onlyIfAbsent && reply.protocol() == Protocol.RESP3) {
                reply.truth(outcome == Outcome.ADDED);
            } else if (outcome == Outcome.FULL) {
                reply.integer(-1);
            } else {
                reply.flag(outcome == Outcome.ADDED);
            }
        }
    }

    private static List<Outcome> addRest(Call call, Bytes key, boolean onlyIfAbsent, Optional<Long> capacityIfMissing) {
        Growth growth = Growth.byCommand(call.db());
        Optional<Edit<CuckooFilter>> edit = CuckooType.INSTANCE.edit(call.db(), key);
        CuckooFilter filter = edit.map(Edit::value)
                .orElseGet(() -> CuckooFilter.create(Settings.of(existing(capacityIfMissing, NOT_FOUND)), growth));
        expect(filter.tables().size() < LAYERS_THAT_END_ADDING || call.isTrusted(), "Maximum expansions reached");
        List<Outcome> outcomes = filter.addAll(call.args().rest(), onlyIfAbsent, growth);
        if (edit.isPresent()) {
            edit.get().commitIf(outcomes.contains(Outcome.ADDED), eventOf(call));
        } else {
            CuckooType.INSTANCE.create(call.db(), key, filter, eventOf(call));
        }
        return outcomes;
    }

    private static void delete(Call call) {
        Edit<CuckooFilter> edit = existing(
                ignoringOtherTypes(
                        () -> CuckooType.INSTANCE.edit(call.db(), call.args().next())),
                "Not found");
        boolean removed = edit.value().remove(call.args().next());
        edit.commitIf(removed, eventOf(call));
        call.reply().truth(removed);
    }

    private static void compact(Call call) {
        Edit<CuckooFilter> edit = existing(
                ignoringOtherTypes(
                        () -> CuckooType.INSTANCE.edit(call.db(), call.args().next())),
                "Cuckoo filter was not found");
        edit.commitIf(edit.value().compact(true), eventOf(call));
        call.reply().ok();
    }

    private static void loadChunk(Call call) {
        Bytes key = call.args().next();
        long end = integer(call.args().next(), INVALID_POSITION);
        expect(end != 0, INVALID_POSITION);
        Bytes chunk = call.args().next();
        Optional<Edit<CuckooFilter>> found = CuckooType.INSTANCE.edit(call.db(), key);
        if (end == Chunks.HEADER) {
            checkData(found.isEmpty(), "item exists");
            CuckooType.INSTANCE.create(call.db(), key, ofHeader(call.db(), chunk), eventOf(call));
        } else {
            Edit<CuckooFilter> edit = existing(found, NOT_FOUND);
            Chunks chunks = edit.value().chunks();
            long start = end - chunk.length();
            if (chunk.isEmpty() || chunks.roomAt(start) < chunk.length()) {
                throw exactly("Couldn't load chunk!").causedByData();
            }
            edit.commitIf(chunks.store(start, chunk), eventOf(call));
        }
        call.reply().ok();
    }

    private static CuckooFilter ofHeader(Database db, Bytes header) {
        expect(header.length() == DumpHeader.SIZE, "Invalid header");
        try {
            return DumpHeader.toFilter(header, Growth.byCommand(db));
        } catch (MalformedDataException unsound) {
            throw exactly("Couldn't create filter!");
        }
    }

    private static KeyEvent eventOf(Call call) {
        return KeyEvent.module(call.command().name());
    }
}
