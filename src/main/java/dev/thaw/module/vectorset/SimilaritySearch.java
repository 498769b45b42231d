package dev.thaw.module.vectorset;

import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkData;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandException;
import dev.thaw.keyspace.Database;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.resp.Protocol;
import dev.thaw.resp.ReplyWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;

/** One VSIM. It compares with every element, so the options that tune Redis's walk of the graph change nothing. */
final class SimilaritySearch {
    private static final int DEFAULT_COUNT = 10;
    private static final int MAX_EF = 1_000_000;
    private static final int BYTES_PER_RESULT = 48;
    private static final String BAD_VECTOR = "invalid vector specification";

    private long count = DEFAULT_COUNT;
    private double epsilon = Double.POSITIVE_INFINITY;
    private boolean withScores;
    private boolean withAttributes;
    private Optional<AttributeFilter> filter = Optional.empty();

    private SimilaritySearch(Arguments args, MemoryBudget budget) {
        while (args.hasNext()) {
            if (args.accept("WITHSCORES")) {
                withScores = true;
            } else if (args.accept("WITHATTRIBS")) {
                withAttributes = true;
            } else if (args.accept("COUNT", 1)) {
                count = args.nextLong(1, Long.MAX_VALUE, "invalid COUNT");
            } else if (args.accept("EPSILON", 1)) {
                epsilon = args.nextDouble("invalid EPSILON");
                check(epsilon > 0, "invalid EPSILON");
            } else if (args.accept("EF", 1)) {
                args.nextLong(1, MAX_EF, "invalid EF");
            } else if (args.accept("FILTER-EF", 1)) {
                args.nextLong(1, Long.MAX_VALUE, "invalid FILTER-EF");
            } else if (args.accept("FILTER", 1)) {
                filter = Optional.of(FilterParser.parse(args.next(), budget));
            } else {
                check(args.accept("TRUTH") || args.accept("NOTHREAD"), "syntax error in VSIM command");
            }
        }
    }

    static void run(Database db, Arguments args, ReplyWriter reply) {
        Optional<VectorSet> found = VectorSetType.INSTANCE.read(db, args.next());
        if (found.isEmpty()) {
            reply.array(0);
            return;
        }
        VectorSet set = found.get();
        Embedding query = set.space().embed(nextQuery(args, set));
        SimilaritySearch search = new SimilaritySearch(args, db.memory());
        search.reply(search.nearest(set, query, db.memory()), reply);
    }

    private static float[] nextQuery(Arguments args, VectorSet set) {
        if (args.accept("ELE")) {
            Element element = set.find(args.next())
                    .orElseThrow(() ->
                            CommandException.of("element not found in set").causedByData());
            return set.space().restore(element.embedding);
        }
        float[] vector = args.accept("FP32") ? unpack(args.next()) : nextValues(args);
        int dimensions = set.space().dimensions();
        if (vector.length == dimensions) {
            return vector;
        }
        Projection projection = set.projection()
                .orElseThrow(() -> CommandException.of(
                                "Vector dimension mismatch - got " + vector.length + " but set has " + dimensions)
                        .causedByData());
        checkData(
                vector.length == projection.inputs(),
                "Input dimension mismatch for projection - got " + vector.length + " but projection expects "
                        + projection.inputs());
        return projection.apply(vector);
    }

    private static float[] unpack(Bytes floats) {
        int size = floats.length() / Float.BYTES;
        check(floats.length() % Float.BYTES == 0 && size > 0 && size <= VectorSpace.MAX_DIMENSIONS, BAD_VECTOR);
        float[] vector = new float[size];
        for (int i = 0; i < size; i++) {
            vector[i] = VectorSpace.floatAt(floats, i);
        }
        return vector;
    }

    private static float[] nextValues(Arguments args) {
        check(args.accept("VALUES"), BAD_VECTOR);
        int most = Math.min(VectorSpace.MAX_DIMENSIONS, args.remaining() - 1);
        float[] vector = new float[(int) args.nextLong(1, most, BAD_VECTOR)];
        for (int i = 0; i < vector.length; i++) {
            vector[i] = (float) args.nextDouble(BAD_VECTOR);
        }
        return vector;
    }

    private List<Neighbour> nearest(VectorSet set, Embedding query, MemoryBudget budget) {
        budget.reserve(BYTES_PER_RESULT * Math.min(count, set.elements().size()));
        Queue<Neighbour> worstFirst = new PriorityQueue<>(Comparator.reverseOrder());
        for (Element element : set.elements()) {
            Neighbour candidate = new Neighbour(element, set.space().distance(query, element.embedding));
            boolean isNearEnough = candidate.distance() / 2 <= epsilon
                    && (worstFirst.size() < count || candidate.compareTo(worstFirst.element()) < 0);
            if (isNearEnough && (filter.isEmpty() || filter.get().accepts(element.attributes, budget))) {
                worstFirst.add(candidate);
                if (worstFirst.size() > count) {
                    worstFirst.remove();
                }
            }
        }
        return worstFirst.stream().sorted().toList();
    }

    private void reply(List<Neighbour> results, ReplyWriter reply) {
        boolean withBoth = withScores && withAttributes;
        boolean nests = withBoth && reply.protocol() == Protocol.RESP3;
        if (withBoth && !nests) {
            reply.array(3L * results.size());
        } else if (withScores || withAttributes) {
            reply.map(results.size());
        } else {
            reply.array(results.size());
        }
        for (Neighbour result : results) {
            reply.bulk(result.element().name);
            if (nests) {
                reply.array(2);
            }
            if (withScores) {
                reply.decimal(VectorSpace.score(result.distance()));
            }
            if (withAttributes) {
                reply.bulkOrNil(result.element().attributesIfAny());
            }
        }
    }
}
