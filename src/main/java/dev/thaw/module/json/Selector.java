package dev.thaw.module.json;

import static dev.thaw.command.CommandException.check;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.FilterRegex;
import dev.thaw.module.json.JsonPath.Condition;
import dev.thaw.module.json.JsonPath.Operand;
import dev.thaw.module.json.JsonPath.Operator;
import dev.thaw.module.json.JsonPath.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** Finds what paths select in one document for one command, and refuses once that has taken too much work. */
final class Selector {
    private static final long MAX_WORK = 20_000_000;
    private static final int COST_OF_MATCH = 56;
    private static final int COMPARED_BYTES_PER_WORK = 32;

    private final Match root;
    private final MemoryBudget budget;
    private final Map<String, Optional<FilterRegex>> regexes = new HashMap<>();
    private long work;

    Selector(Document document, MemoryBudget budget) {
        this.root = Match.root(document.root());
        this.budget = budget;
    }

    /** The matches in the order of the document, or of the path where it lists names or indexes. */
    List<Match> select(List<Step> steps) {
        return select(root, steps);
    }

    List<Node> nodesAt(JsonPath path) {
        return select(path.steps()).stream().map(Match::node).toList();
    }

    private List<Match> select(Match start, List<Step> steps) {
        List<Match> matches = List.of(start);
        for (int i = 0; i < steps.size() && !matches.isEmpty(); i++) {
            List<Match> next = new ArrayList<>();
            for (Match match : matches) {
                take(steps.get(i), match, found -> {
                    spend(1);
                    budget.reserve(COST_OF_MATCH);
                    next.add(found);
                });
            }
            matches = next;
        }
        return matches;
    }

    private void take(Step step, Match from, Consumer<Match> found) {
        if (step instanceof JsonPath.Names names && from.node() instanceof Node.Members object) {
            spend(names.names().size());
            for (String name : names.names()) {
                Optional.ofNullable(object.byName.get(name))
                        .ifPresent(member -> found.accept(from.child(name, member)));
            }
        } else if (step instanceof JsonPath.Indexes indexes && from.node() instanceof Node.Array array) {
            spend(indexes.indexes().size());
            for (long index : indexes.indexes()) {
                int at = clamp(index, array);
                takeItems(from, array, at, Math.min(at + 1, array.items.size()), 1, found);
            }
        } else if (step instanceof JsonPath.Slice slice && from.node() instanceof Node.Array array) {
            takeItems(from, array, clamp(slice.from(), array), clamp(slice.to(), array), slice.step(), found);
        } else if (step instanceof JsonPath.Children) {
            from.forEachChild(found);
        } else if (step instanceof JsonPath.Descendants) {
            found.accept(from);
            from.forEachChild(child -> take(step, child, found));
        } else if (step instanceof JsonPath.Filtered filter) {
            from.forEachChild(child -> {
                if (holds(filter.condition(), child)) {
                    found.accept(child);
                }
            });
        }
    }

    private static void takeItems(Match parent, Node.Array array, int from, int to, long step, Consumer<Match> found) {
        for (long at = from; at < to; at += Math.min(step, to)) {
            found.accept(parent.child((int) at, array.items.get((int) at)));
        }
    }

    /** A negative index counts from the end, and one before the start means the first item. */
    private static int clamp(long index, Node.Array array) {
        return (int) (index < 0 ? Math.max(0, index + array.items.size()) : Math.min(index, array.items.size()));
    }

    private boolean holds(Condition condition, Match current) {
        spend(1);
        if (condition instanceof JsonPath.AnyOf any) {
            return any.conditions().stream().anyMatch(part -> holds(part, current));
        }
        if (condition instanceof JsonPath.AllOf all) {
            return all.conditions().stream().allMatch(part -> holds(part, current));
        }
        if (condition instanceof JsonPath.Comparison test) {
            List<Match> left = valuesOf(test.left(), current);
            List<Match> right = valuesOf(test.right(), current);
            // Any other operator needs one pair that passes. This one holds unless some pair is equal.
            return test.operator() == Operator.UNEQUAL
                    ? !anyPair(left, Operator.EQUAL, right)
                    : anyPair(left, test.operator(), right);
        }
        return !valuesOf(((JsonPath.Exists) condition).operand(), current).isEmpty();
    }

    private List<Match> valuesOf(Operand operand, Match current) {
        return operand instanceof JsonPath.Query query
                ? select(query.fromRoot() ? root : current, query.steps())
                : List.of(Match.root(((JsonPath.Constant) operand).node()));
    }

    private boolean anyPair(List<Match> left, Operator operator, List<Match> right) {
        for (Match one : left) {
            for (Match other : right) {
                spend(one.node().weight() / COMPARED_BYTES_PER_WORK
                        + other.node().weight() / COMPARED_BYTES_PER_WORK);
                if (compares(one.node(), operator, other.node())) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean compares(Node left, Operator operator, Node right) {
        if (operator == Operator.MATCHES) {
            return left instanceof Node.Text text
                    && right instanceof Node.Text pattern
                    && finds(pattern.value(), text.value());
        }
        OptionalInt order = orderOf(left, right);
        if (order.isEmpty()) {
            return operator == Operator.EQUAL && left.isSameAs(right);
        }
        return switch (operator) {
            case LESS -> order.getAsInt() < 0;
            case AT_MOST -> order.getAsInt() <= 0;
            case GREATER -> order.getAsInt() > 0;
            case AT_LEAST -> order.getAsInt() >= 0;
            default -> order.getAsInt() == 0;
        };
    }

    private boolean finds(String pattern, String text) {
        Optional<FilterRegex> regex =
                regexes.computeIfAbsent(pattern, unused -> FilterRegex.compile(pattern, this::spend));
        return regex.isPresent() && regex.get().isFoundIn(text, this::spend);
    }

    /** Only scalars of one kind have an order. */
    private static OptionalInt orderOf(Node left, Node right) {
        if (left instanceof Node.Whole one && right instanceof Node.Whole other) {
            return OptionalInt.of(Long.compare(one.value(), other.value()));
        }
        if (left instanceof Node.Numeric one && right instanceof Node.Numeric other) {
            return OptionalInt.of(Double.compare(one.asDouble() + 0.0, other.asDouble() + 0.0));
        }
        if (left instanceof Node.Text one && right instanceof Node.Text other) {
            return OptionalInt.of(Bytes.of(one.value()).compareTo(Bytes.of(other.value())));
        }
        if (left instanceof Node.Bool one && right instanceof Node.Bool other) {
            return OptionalInt.of(Boolean.compare(one.value(), other.value()));
        }
        return left instanceof Node.Null && right instanceof Node.Null ? OptionalInt.of(0) : OptionalInt.empty();
    }

    /** Counts work, of which visiting one node is one unit. */
    void spend(long amount) {
        work += amount;
        check(work <= MAX_WORK, "the path takes over 20 million steps on this document; make it narrower");
    }
}
