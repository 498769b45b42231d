package dev.thaw.module.vectorset;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.command.Arguments;
import dev.thaw.command.Command;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.module.RefusedWrite;
import dev.thaw.resp.ReplyWriter;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;

/** The commands on vector sets. */
final class VectorCommands {
    static final Family FAMILY = Family.of(
            Group.VECTOR_SET,
            read(
                            "VCARD",
                            "key",
                            2,
                            (db, args, reply) ->
                                    reply.integer(namesAt(db, args.next()).size()))
                    .flags(FAST)
                    .summary("Counts the elements."),
            read("VDIM", "key", 2, VectorCommands::dimensions)
                    .flags(FAST)
                    .summary("Gives the number of dimensions that are stored."),
            read("VEMB", "key element [RAW]", -3, VectorCommands::embedding)
                    .flags(FAST)
                    .summary("Gives an element's vector."),
            read(
                            "VGETATTR",
                            "key element",
                            3,
                            (db, args, reply) ->
                                    reply.bulkOrNil(nextElement(db, args).flatMap(Element::attributesIfAny)))
                    .flags(FAST)
                    .summary("Gives an element's attributes."),
            read("VINFO", "key", 2, VectorCommands::info).flags(FAST).summary("Describes a vector set."),
            read(
                            "VISMEMBER",
                            "key element",
                            3,
                            (db, args, reply) ->
                                    reply.truth(nextElement(db, args).isPresent()))
                    .summary("Tells whether an element is in the set."),
            read("VLINKS", "key element [WITHSCORES]", -3, VectorCommands::links)
                    .flags(FAST)
                    .summary("Lists an element's neighbours on each level of the saved graph."),
            read("VRANDMEMBER", "key [count]", -2, VectorCommands::random).summary("Picks elements at random."),
            read("VRANGE", "key start end [count]", -4, VectorCommands::range)
                    .summary("Lists the elements in a range of names."),
            read(
                            "VSIM",
                            "key <ELE element | FP32 vector | VALUES count value [value ...]> [WITHSCORES] [WITHATTRIBS] [COUNT count]"
                                    + " [EPSILON distance] [EF effort] [FILTER expression] [FILTER-EF effort] [TRUTH] [NOTHREAD]",
                            -4,
                            SimilaritySearch::run)
                    .summary("Lists the elements that are most like a vector, by comparing it with every one."),
            refused(
                            "VADD",
                            "key [REDUCE dimensions] <FP32 vector | VALUES count value [value ...]> element [option ...]",
                            -5)
                    .flags(DENYOOM),
            refused("VREM", "key element", 3),
            refused("VSETATTR", "key element attributes", 4).flags(FAST));

    // More than this could not fit in a reply.
    private static final long MAX_REPEATS = 1L << 28;
    private static final int BYTES_PER_PICK = 80;

    private VectorCommands() {}

    private static CommandBuilder read(String name, String syntax, int arity, Command.DataHandler handler) {
        return command(name, syntax)
                .arity(arity)
                .flags(READONLY)
                .keys(READ.at(1))
                .handler(handler);
    }

    private static CommandBuilder refused(String name, String syntax, int arity) {
        return RefusedWrite.of(name, syntax, arity, "vector sets");
    }

    private static Optional<VectorSet> find(Database db, Bytes key) {
        return VectorSetType.INSTANCE.read(db, key);
    }

    private static List<Bytes> namesAt(Database db, Bytes key) {
        return find(db, key).map(VectorSet::names).orElse(List.of());
    }

    private static Optional<Element> nextElement(Database db, Arguments args) {
        return find(db, args.next()).flatMap(set -> set.find(args.next()));
    }

    private static void dimensions(Database db, Arguments args, ReplyWriter reply) {
        VectorSet set = find(db, args.next())
                .orElseThrow(() -> CommandException.of("key does not exist").causedByData());
        reply.integer(set.space().dimensions());
    }

    private static void embedding(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        Bytes name = args.next();
        boolean isRaw = args.hasNext();
        check(args.rest().stream().allMatch(option -> option.is("RAW")), "invalid option");
        withElement(find(db, key), name, reply, (space, element) -> {
            Embedding embedding = element.embedding;
            if (isRaw) {
                boolean hasRange = space.quantization() == Quantization.INT8;
                reply.array(hasRange ? 4 : 3)
                        .status(space.quantization().label())
                        .bulk(embedding.packed());
                decimal(reply, embedding.norm());
                if (hasRange) {
                    decimal(reply, embedding.range());
                }
            } else {
                reply.array(space.dimensions());
                for (float component : space.restore(embedding)) {
                    decimal(reply, component);
                }
            }
        });
    }

    private static void decimal(ReplyWriter reply, float number) {
        reply.decimal(Float.isNaN(number) ? Bytes.of("nan") : Doubles.format(number));
    }

    private static void links(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        Bytes name = args.next();
        boolean withScores = args.accept("WITHSCORES");
        expectAtMost(0, args);
        withElement(find(db, key), name, reply, (space, element) -> {
            reply.array(element.links.size());
            for (int level = element.links.size() - 1; level >= 0; level--) {
                List<Element> neighbours = element.links.get(level);
                if (withScores) {
                    reply.map(neighbours.size());
                    neighbours.forEach(other -> reply.bulk(other.name)
                            .decimal(VectorSpace.score(space.distance(element.embedding, other.embedding))));
                } else {
                    reply.bulks(neighbours.stream().map(other -> other.name).toList());
                }
            }
        });
    }

    private static void withElement(
            Optional<VectorSet> set, Bytes name, ReplyWriter reply, BiConsumer<VectorSpace, Element> answer) {
        set.flatMap(found -> found.find(name))
                .ifPresentOrElse(element -> answer.accept(set.orElseThrow().space(), element), reply::nil);
    }

    private static void info(Database db, Arguments args, ReplyWriter reply) {
        find(db, args.next()).ifPresentOrElse(set -> describe(set, reply), reply::nilArray);
    }

    private static void describe(VectorSet set, ReplyWriter reply) {
        List<Element> elements = set.elements();
        reply.map(9).status("quant-type").status(set.space().quantization().label());
        reply.status("hnsw-m").integer(set.m());
        reply.status("vector-dim").integer(set.space().dimensions());
        reply.status("projection-input-dim")
                .integer(set.projection().map(Projection::inputs).orElse(0));
        reply.status("size").integer(elements.size());
        reply.status("max-level")
                .integer(elements.stream()
                        .mapToInt(element -> element.links.size() - 1)
                        .max()
                        .orElseThrow());
        reply.status("attributes-count")
                .integer(elements.stream()
                        .filter(element -> !element.attributes.isEmpty())
                        .count());
        reply.status("vset-uid").integer(0);
        reply.status("hnsw-max-node-uid")
                .integer(
                        elements.stream().mapToLong(element -> element.id).max().orElseThrow());
    }

    private static void random(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        expectAtMost(1, args);
        Random random = ThreadLocalRandom.current();
        if (!args.hasNext()) {
            reply.bulkOrNil(find(db, key)
                    .map(set -> set.names().get(random.nextInt(set.names().size()))));
            return;
        }
        long count = args.nextLong("COUNT value is not an integer");
        List<Bytes> names = count == 0 ? List.of() : namesAt(db, key);
        if (names.isEmpty() || count >= names.size()) {
            reply.bulks(names);
        } else if (count < 0) {
            check(count >= -MAX_REPEATS, "value is out of range");
            reply.array(-count);
            random.ints(-count, 0, names.size()).forEach(index -> reply.bulk(names.get(index)));
        } else {
            db.memory().reserve(BYTES_PER_PICK * count);
            reply.array(count);
            random.ints(0, names.size()).distinct().limit(count).forEach(index -> reply.bulk(names.get(index)));
        }
    }

    private static void range(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        Bytes start = args.next();
        Bytes end = args.next();
        expectAtMost(1, args);
        long count = args.hasNext() ? args.nextLong("invalid COUNT value") : -1;
        check(isBound(start), "invalid start range format");
        check(isBound(end), "invalid end range format");
        check(!start.is("+") && !end.is("-"), "'-' can only be used as first argument, '+' only as second");
        List<Bytes> names = namesAt(db, key);
        int from = start.is("-") ? 0 : position(names, start.slice(1), start.at(0) == '(');
        int to = end.is("+") ? names.size() : position(names, end.slice(1), end.at(0) == '[');
        int size = Math.max(0, to - from);
        reply.bulks(names.subList(from, from + (count < 0 ? size : (int) Math.min(size, count))));
    }

    private static boolean isBound(Bytes word) {
        return word.is("-") || word.is("+") || (word.length() > 1 && (word.at(0) == '[' || word.at(0) == '('));
    }

    /** Where a name is or would be, or else just after it. */
    private static int position(List<Bytes> names, Bytes name, boolean isAfter) {
        int index = Collections.binarySearch(names, name);
        return index < 0 ? -index - 1 : index + (isAfter ? 1 : 0);
    }

    /** Unlike the server, the module spells a command's name in capitals. */
    private static void expectAtMost(int words, Arguments args) {
        check(
                args.remaining() <= words,
                "wrong number of arguments for '" + args.command().title() + "' command");
    }
}
