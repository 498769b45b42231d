package dev.thaw.family.data.generic;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkData;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.MOVABLEKEYS;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.OVERWRITE;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.bytes.HashSlot;
import dev.thaw.command.Call;
import dev.thaw.command.Category;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.data.support.IndexRange;
import dev.thaw.family.data.support.WorkingList;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.keyspace.WrongTypeException;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.packed.Listpack;
import dev.thaw.value.HashValue;
import dev.thaw.value.ListValue;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** SORT. */
public final class SortCommands {
    private static final String OPTIONS =
            "key [BY pattern] [LIMIT offset count] [GET pattern [GET pattern ...]] [ASC | DESC] [ALPHA]";

    public static final Family FAMILY = Family.of(
            Group.GENERIC,
            declare("SORT", OPTIONS + " [STORE destination]")
                    .flags(WRITE, DENYOOM)
                    .keys(READ.at(1), OVERWRITE.after("STORE", 2, Map.of("BY", 1, "GET", 1, "LIMIT", 2, "STORE", 1)))
                    .summary("Sorts the elements of a list, set or sorted set."),
            declare("SORT_RO", OPTIONS)
                    .flags(READONLY, MOVABLEKEYS)
                    .keys(READ.at(1))
                    .summary("Sorts as SORT does, but cannot store."));

    // A view of an element, with the digits of one that is stored as an integer; then a Weighted.
    private static final long BYTES_PER_ELEMENT = 48;
    private static final long BYTES_PER_WEIGHT = 64;
    // A weight that is longer than this is not copied out of the key table.
    private static final int MAX_COPIED_WEIGHT = 1024;

    private record Weighted(
            Bytes element, double number, @Nullable Bytes text) {}

    private SortCommands() {}

    private static CommandBuilder declare(String name, String syntax) {
        return command(name, syntax)
                .categories(Category.SET, Category.SORTEDSET, Category.LIST, Category.DANGEROUS)
                .handler(SortCommands::sort);
    }

    private static void sort(Call call) {
        Database db = call.db();
        Bytes key = call.args().next();
        SortOptions options = SortOptions.read(call.args());
        if (!call.mayReadAnyKey()) {
            check(options.by().indexOf('*') < 0, "BY option of SORT denied due to insufficient ACL permissions.");
            check(
                    options.gets().stream().allMatch(pattern -> pattern.is("#")),
                    "GET option of SORT denied due to insufficient ACL permissions.");
        }
        if (call.isInCluster()) {
            String reason =
                    " option of SORT denied in Cluster mode when keys formed by the pattern may be in different slots.";
            check(options.by().indexOf('*') < 0 || staysInSlotOf(key, options.by()), "BY" + reason);
            check(
                    options.gets().stream().allMatch(pattern -> pattern.is("#") || staysInSlotOf(key, pattern)),
                    "GET" + reason);
        }
        Value source = db.lookupRead(key).orElseGet(ListValue::new);
        List<Bytes> chosen = choose(call, source, options);
        Stream<Optional<Bytes>> results = chosen.stream()
                .flatMap(element -> options.gets().stream().map(pattern -> lookUp(db, pattern, element)));
        if (options.destination().isPresent()) {
            ListValue list = new ListValue();
            results.map(result -> result.orElse(Bytes.EMPTY)).forEach(result -> {
                db.memory().reserve(Listpack.maxSizeOf(result));
                list.push(ListValue.End.RIGHT, result);
            });
            db.putResult(options.destination().get(), list, KeyEvent.list("sortstore"));
            call.reply().integer(list.size());
        } else {
            call.reply().array((long) chosen.size() * options.gets().size());
            results.forEach(call.reply()::bulkOrNil);
        }
    }

    /** The elements that LIMIT leaves, in their final order. */
    private static List<Bytes> choose(Call call, Value source, SortOptions options) {
        MemoryBudget budget = call.db().memory();
        int size = sizeOf(source);
        IndexRange window = options.windowIn(size);
        // A set has no order of its own, and what is stored or given to a script must not vary.
        boolean needsOrder =
                source instanceof SetValue && (options.destination().isPresent() || call.isFake());
        if (!options.sorts() && !needsOrder) {
            return options.descending() && !(source instanceof SetValue)
                    ? reversed(elementsOf(source, window.mirrored(size), budget))
                    : elementsOf(source, window, budget);
        }
        List<Bytes> elements = elementsOf(source, new IndexRange(0, size), budget);
        if (needsOrder) {
            elements.sort(!options.sorts() && options.descending() ? Comparator.reverseOrder() : null);
        }
        if (options.sorts()) {
            sortByWeight(call.db(), elements, options);
        }
        return elements.subList(window.from(), window.to());
    }

    private static int sizeOf(Value value) {
        if (value instanceof ListValue list) {
            return list.size();
        } else if (value instanceof SetValue set) {
            return set.size();
        } else if (value instanceof SortedSetValue set) {
            return set.size();
        }
        throw new WrongTypeException();
    }

    private static List<Bytes> elementsOf(Value value, IndexRange range, MemoryBudget budget) {
        List<Bytes> elements = new WorkingList<>(budget, element -> BYTES_PER_ELEMENT);
        if (value instanceof ListValue list) {
            list.forEach(range.from(), range.to(), elements::add);
        } else if (value instanceof SetValue set) {
            set.forEach(range.from(), range.to(), (member, none) -> elements.add(member));
        } else if (value instanceof SortedSetValue set) {
            set.forEach(range.from(), range.to(), false, entry -> elements.add(entry.member()));
        }
        return elements;
    }

    private static List<Bytes> reversed(List<Bytes> elements) {
        Collections.reverse(elements);
        return elements;
    }

    private static void sortByWeight(Database db, List<Bytes> elements, SortOptions options) {
        Comparator<Weighted> order = options.alphabetic()
                ? Comparator.comparing(Weighted::text, Comparator.nullsFirst(Comparator.naturalOrder()))
                : Comparator.comparingDouble(Weighted::number).thenComparing(Weighted::element);
        boolean copiesText = options.alphabetic() && !options.by().is("#");
        List<Weighted> weighted = new WorkingList<>(
                db.memory(),
                entry -> BYTES_PER_WEIGHT
                        + (copiesText && entry.text != null ? Math.min(entry.text.length(), MAX_COPIED_WEIGHT) : 0));
        for (Bytes element : elements) {
            weighted.add(weigh(element, lookUp(db, options.by(), element).orElse(null), options.alphabetic()));
        }
        weighted.sort(options.descending() ? order.reversed() : order);
        for (int i = 0; i < elements.size(); i++) {
            elements.set(i, weighted.get(i).element);
        }
    }

    private static Weighted weigh(Bytes element, @Nullable Bytes weight, boolean alphabetic) {
        if (alphabetic) {
            return new Weighted(element, 0, weight);
        }
        double number = weight == null || weight.isEmpty() ? 0 : Doubles.parse(withoutLeadingSpace(weight));
        checkData(!Double.isNaN(number), "One or more scores can't be converted into double");
        return new Weighted(element, number + 0.0, null); // The sum makes -0 equal to 0.
    }

    private static Bytes withoutLeadingSpace(Bytes text) {
        int start = 0;
        while (start < text.length() && Character.isWhitespace(text.at(start))) {
            start++;
        }
        return text.slice(start);
    }

    /** {@code #} is the element; {@code a*b} is the string under that key, and {@code a*b->f} a field of that hash. */
    private static Optional<Bytes> lookUp(Database db, Bytes pattern, Bytes element) {
        int star = pattern.indexOf('*');
        if (star < 0) {
            return pattern.is("#") ? Optional.of(element) : Optional.empty();
        }
        int arrow = pattern.latin1().indexOf("->", star);
        boolean hasField = arrow >= 0 && arrow + 2 < pattern.length();
        Bytes key = pattern.slice(0, star)
                .concat(element)
                .concat(pattern.slice(star + 1, hasField ? arrow : pattern.length()));
        Value value = db.lookupRead(key).orElse(null);
        if (hasField) {
            return value instanceof HashValue hash ? hash.get(pattern.slice(arrow + 2)) : Optional.empty();
        }
        return value instanceof StringValue string ? Optional.of(string.bytes()) : Optional.empty();
    }

    /** Whether a pattern has no wildcard before the end of its hash tag, and then the slot of this key. */
    private static boolean staysInSlotOf(Bytes key, Bytes pattern) {
        return pattern.latin1().matches("(?s)[^*?\\[\\\\]*|[^*?\\[\\\\{]*\\{[^*?\\[\\\\}]+}.*")
                && HashSlot.of(pattern) == HashSlot.of(key);
    }
}
