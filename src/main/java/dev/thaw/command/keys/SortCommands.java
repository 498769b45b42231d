package dev.thaw.command.keys;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.MOVABLEKEYS;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.OVERWRITE;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.command.Call;
import dev.thaw.command.Category;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.keyspace.WrongTypeException;
import dev.thaw.value.HashValue;
import dev.thaw.value.ListValue;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** SORT. */
public final class SortCommands {
    private static final String OPTIONS =
            "key [BY pattern] [LIMIT offset count] [GET pattern [GET pattern ...]] [ASC | DESC] [ALPHA]";

    public static final Family FAMILY = Family.of(
            Group.GENERIC,
            declare("SORT", OPTIONS + " [STORE destination]")
                    .flags(WRITE, DENYOOM)
                    .keys(READ.at(1), OVERWRITE.after("STORE", 2))
                    .summary("Sorts the elements of a list, set or sorted set."),
            declare("SORT_RO", OPTIONS)
                    .flags(READONLY, MOVABLEKEYS)
                    .keys(READ.at(1))
                    .summary("Sorts as SORT does, but cannot store."));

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
        if (!call.server().guard().mayReadAnyKey(call)) {
            check(options.by().indexOf('*') < 0, "BY option of SORT denied due to insufficient ACL permissions.");
            check(
                    options.gets().stream().allMatch(pattern -> pattern.is("#")),
                    "GET option of SORT denied due to insufficient ACL permissions.");
        }
        Value source = db.find(key).orElseGet(ListValue::new);
        List<Bytes> elements = elementsOf(source);
        boolean needsOrder = options.destination().isPresent() || call.client().isDetached();
        if (source instanceof SetValue && needsOrder) {
            Collections.sort(
                    elements); // A set has no order of its own, and what is stored or given to a script must not vary.
        }
        if (options.sorts()) {
            elements = sorted(db, elements, options);
        } else if (options.descending() && (!(source instanceof SetValue) || needsOrder)) {
            Collections.reverse(elements);
        }
        List<Optional<Bytes>> results = elements.stream()
                .skip(Math.max(0, options.offset()))
                .limit(options.count() < 0 ? Long.MAX_VALUE : options.count())
                .flatMap(element -> options.gets().stream().map(pattern -> lookUp(db, pattern, element)))
                .toList();
        if (options.destination().isPresent()) {
            ListValue list = new ListValue();
            results.forEach(result -> list.push(ListValue.End.RIGHT, result.orElse(Bytes.EMPTY)));
            db.putResult(options.destination().get(), list, KeyEvent.list("sortstore"));
            call.reply().integer(list.size());
        } else {
            call.reply().array(results.size());
            results.forEach(call.reply()::bulkOrNil);
        }
    }

    private static List<Bytes> elementsOf(Value value) {
        List<Bytes> elements = new ArrayList<>();
        if (value instanceof ListValue list) {
            list.forEach(0, list.size(), element -> elements.add(element.compact()));
        } else if (value instanceof SetValue set) {
            set.forEach(elements::add);
        } else if (value instanceof SortedSetValue set) {
            set.forEach(entry -> elements.add(entry.member()));
        } else {
            throw new WrongTypeException();
        }
        return elements;
    }

    private static List<Bytes> sorted(Database db, List<Bytes> elements, SortOptions options) {
        Comparator<Weighted> order = options.alphabetic()
                ? Comparator.comparing(Weighted::text, Comparator.nullsFirst(Comparator.naturalOrder()))
                : Comparator.comparingDouble(Weighted::number).thenComparing(Weighted::element);
        return elements.stream()
                .map(element -> weigh(element, lookUp(db, options.by(), element).orElse(null), options.alphabetic()))
                .sorted(options.descending() ? order.reversed() : order)
                .map(Weighted::element)
                .toList();
    }

    private static Weighted weigh(Bytes element, @Nullable Bytes weight, boolean alphabetic) {
        double number = alphabetic || weight == null || weight.isEmpty()
                ? 0
                : Doubles.parse(Bytes.ofLatin1(weight.latin1().stripLeading()));
        check(!Double.isNaN(number), "One or more scores can't be converted into double");
        return new Weighted(element, number + 0.0, weight); // The sum makes -0 equal to 0.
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
        Value value = db.find(key).orElse(null);
        if (hasField) {
            return value instanceof HashValue hash ? hash.get(pattern.slice(arrow + 2)) : Optional.empty();
        }
        return value instanceof StringValue string ? Optional.of(string.bytes()) : Optional.empty();
    }
}
