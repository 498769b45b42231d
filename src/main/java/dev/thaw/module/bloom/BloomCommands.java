package dev.thaw.module.bloom;

import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkData;
import static dev.thaw.command.CommandException.exactly;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.module.sketch.SketchCommands.decimal;
import static dev.thaw.module.sketch.SketchCommands.existing;
import static dev.thaw.module.sketch.SketchCommands.expect;
import static dev.thaw.module.sketch.SketchCommands.expectCount;
import static dev.thaw.module.sketch.SketchCommands.integer;
import static dev.thaw.module.sketch.SketchCommands.letter;
import static dev.thaw.module.sketch.SketchCommands.operand;
import static dev.thaw.module.sketch.SketchCommands.within;
import static dev.thaw.module.sketch.SketchCommands.wordAfter;
import static dev.thaw.module.sketch.SketchCommands.write;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.module.bloom.BloomFilter.Outcome;
import dev.thaw.module.bloom.BloomFilter.Settings;
import dev.thaw.module.sketch.Chunks;
import dev.thaw.module.sketch.Growth;
import dev.thaw.packed.MalformedDataException;
import java.util.List;
import java.util.Optional;

/** The commands that make and change Bloom filters. */
final class BloomCommands {
    static final Family FAMILY = Family.of(
            Group.BF,
            write(
                            "BF.RESERVE",
                            "key error_rate capacity [EXPANSION expansion] [NONSCALING]",
                            -4,
                            BloomCommands::reserve)
                    .flags(DENYOOM, FAST)
                    .summary("Makes an empty Bloom filter."),
            write("BF.ADD", "key item", 3, BloomCommands::add)
                    .flags(DENYOOM)
                    .summary("Adds an item, and tells whether it was new."),
            write("BF.MADD", "key item [item ...]", -3, BloomCommands::addSeveral)
                    .flags(DENYOOM)
                    .summary("Adds items, and tells of each whether it was new."),
            write(
                            "BF.INSERT",
                            "key [CAPACITY capacity] [ERROR error] [EXPANSION expansion] [NOCREATE] [NONSCALING] ITEMS item [item ...]",
                            -4,
                            BloomCommands::insert)
                    .flags(DENYOOM)
                    .summary("Adds items, with settings for the filter if it has to be made."),
            write("BF.LOADCHUNK", "key iterator data", 4, BloomCommands::loadChunk)
                    .flags(DENYOOM)
                    .summary("Restores a piece of a filter from BF.SCANDUMP."));

    static final String NOT_FOUND = "ERR not found";

    private static final String BAD_DATA = "ERR received bad data";
    private static final String FULL = "ERR non scaling filter is full";
    private static final String CANNOT_GROW = "ERR problem inserting into filter";

    private BloomCommands() {}

    private static void reserve(Call call) {
        Arguments args = call.args();
        expectCount(args, args.remaining() <= 6);
        Bytes key = args.next();
        double errorRate = decimal(args.next(), "ERR bad error rate");
        expect(errorRate > 0 && errorRate < 1, "ERR error rate must be in the range (0.000000, 1.000000)");
        long capacity = within(
                integer(args.next(), "ERR bad capacity"),
                1,
                Settings.MAX_CAPACITY,
                "ERR capacity must be in the range [1, 1073741824]");
        boolean scaling = wordAfter("NONSCALING", args).isEmpty();
        long expansion = wordAfter("EXPANSION", args)
                .map(word -> expansionOf(word, scaling))
                .orElse(Settings.DEFAULT.expansion());
        checkData(BloomType.INSTANCE.edit(call.db(), key).isEmpty(), "item exists");
        BloomFilter filter = create(call.db(), new Settings(capacity, errorRate, expansion, scaling));
        BloomType.INSTANCE.create(call.db(), key, filter, eventOf(call));
        call.reply().ok();
    }

    private static long expansionOf(Bytes word, boolean scaling) {
        check(!word.isEmpty(), "no expansion");
        long expansion = integer(word, "ERR bad expansion");
        expect(scaling || expansion == 0, "Nonscaling filters cannot expand");
        return within(expansion, 0, Settings.MAX_EXPANSION, "ERR expansion must be in the range [0, 32768]");
    }

    private static void add(Call call) {
        Outcome outcome =
                addRest(call, call.args().next(), Optional.of(Settings.DEFAULT)).get(0);
        Optional<CommandException> error = errorOf(outcome);
        if (error.isPresent()) {
            throw error.get();
        }
        call.reply().truth(outcome == Outcome.ADDED);
    }

    private static void addSeveral(Call call) {
        replyWith(call, addRest(call, call.args().next(), Optional.of(Settings.DEFAULT)));
    }

    private static void insert(Call call) {
        Arguments args = call.args();
        Bytes key = args.next();
        long capacity = Settings.DEFAULT.capacity();
        double errorRate = Settings.DEFAULT.errorRate();
        long expansion = Settings.DEFAULT.expansion();
        boolean scaling = true;
        boolean mayCreate = true;
        for (Bytes option = operand(args); letter(option, 0) != 'i'; option = operand(args)) {
            char initial = letter(option, 0);
            if (initial == 'c') {
                capacity = within(integer(operand(args), "Bad capacity"), 1, Settings.MAX_CAPACITY, "Bad capacity");
            } else if (initial == 'e' && letter(option, 1) == 'r') {
                errorRate = decimal(operand(args), "Bad error rate");
                expect(errorRate > 0 && errorRate < 1, "Bad error rate");
            } else if (initial == 'e') {
                expansion = within(integer(operand(args), "Bad expansion"), 0, Settings.MAX_EXPANSION, "Bad expansion");
            } else if (initial == 'n' && letter(option, 2) == 'c') {
                mayCreate = false;
            } else {
                expect(initial == 'n', "Unknown argument received");
                scaling = false;
            }
        }
        expectCount(args, args.hasNext());
        replyWith(
                call,
                addRest(
                        call,
                        key,
                        mayCreate
                                ? Optional.of(new Settings(capacity, errorRate, expansion, scaling))
                                : Optional.empty()));
    }

    private static List<Outcome> addRest(Call call, Bytes key, Optional<Settings> ifMissing) {
        Database db = call.db();
        Optional<Edit<BloomFilter>> edit = BloomType.INSTANCE.edit(db, key);
        BloomFilter filter = edit.map(Edit::value).orElseGet(() -> create(db, existing(ifMissing, NOT_FOUND)));
        List<Outcome> outcomes = filter.addAll(call.args().rest(), Growth.byCommand(db));
        if (edit.isPresent()) {
            edit.get().commitIf(outcomes.contains(Outcome.ADDED), eventOf(call));
        } else {
            BloomType.INSTANCE.create(db, key, filter, eventOf(call));
        }
        return outcomes;
    }

    private static BloomFilter create(Database db, Settings settings) {
        check(settings.firstErrorRate() > 0, "could not create filter");
        return BloomFilter.create(settings, Growth.byCommand(db));
    }

    private static void replyWith(Call call, List<Outcome> outcomes) {
        call.reply().array(outcomes.size());
        for (Outcome outcome : outcomes) {
            errorOf(outcome)
                    .ifPresentOrElse(call::replyWithError, () -> call.reply().truth(outcome == Outcome.ADDED));
        }
    }

    private static Optional<CommandException> errorOf(Outcome outcome) {
        return switch (outcome) {
            case ADDED, PRESENT -> Optional.empty();
            case FULL -> Optional.of(exactly(FULL).causedByData());
            case CANNOT_GROW -> Optional.of(exactly(CANNOT_GROW).causedByData());
        };
    }

    private static void loadChunk(Call call) {
        Bytes key = call.args().next();
        long end = integer(call.args().next(), "ERR Second argument must be numeric");
        Bytes chunk = call.args().next();
        Optional<Edit<BloomFilter>> found = BloomType.INSTANCE.edit(call.db(), key);
        if (found.isEmpty() && end == Chunks.HEADER) {
            BloomType.INSTANCE.create(call.db(), key, ofHeader(call.db(), chunk), eventOf(call));
        } else {
            Edit<BloomFilter> edit = existing(found, NOT_FOUND);
            expect(end > 0 && end >= chunk.length(), BAD_DATA);
            long start = end - chunk.length();
            Chunks chunks = edit.value().chunks();
            checkData(chunks.roomAt(start) > 0, "invalid offset - no link found");
            checkData(chunks.roomAt(start) >= chunk.length(), "invalid chunk - Too big for current filter");
            edit.commitIf(chunks.store(start, chunk), eventOf(call));
        }
        call.reply().ok();
    }

    private static BloomFilter ofHeader(Database db, Bytes header) {
        try {
            return DumpHeader.toFilter(header, Growth.byCommand(db));
        } catch (MalformedDataException unsound) {
            throw exactly(BAD_DATA);
        }
    }

    private static KeyEvent eventOf(Call call) {
        return KeyEvent.module(call.command().name());
    }
}
