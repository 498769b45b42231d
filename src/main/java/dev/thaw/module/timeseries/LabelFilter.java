package dev.thaw.module.timeseries;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The conditions on labels by which series are found. A series must meet them all. */
record LabelFilter(List<LabelFilter.Condition> conditions) {
    /**
     * Asks whether a series has a label, or with {@code wanted} false whether it lacks it.
     *
     * @param values those that count, or none if any does
     */
    record Condition(Bytes name, Optional<Set<Bytes>> values, boolean wanted) {
        boolean isMetBy(List<Label> labels) {
            return wanted == labels.stream().anyMatch(this::counts);
        }

        private boolean counts(Label label) {
            return label.name().equals(name)
                    && (values.isEmpty() || values.get().contains(label.value()));
        }
    }

    private static final String UNREADABLE = "failed parsing labels";
    private static final int BYTES_PER_VALUE = 96;

    static LabelFilter parse(List<Bytes> words, MemoryBudget budget) {
        List<Condition> conditions =
                words.stream().map(word -> conditionOf(word, budget)).toList();
        Errors.check(
                conditions.stream()
                        .anyMatch(condition ->
                                condition.wanted() && condition.values().isPresent()),
                "please provide at least one matcher");
        return new LabelFilter(conditions);
    }

    boolean passes(List<Label> labels) {
        return conditions.stream().allMatch(condition -> condition.isMetBy(labels));
    }

    // name=value | name=(value,...) | name= for a missing label, and each with != for its opposite
    private static Condition conditionOf(Bytes word, MemoryBudget budget) {
        int equals = word.indexOf('=');
        boolean isNegated = equals > 0 && word.at(equals - 1) == '!';
        int nameEnd = isNegated ? equals - 1 : equals;
        Errors.check(nameEnd > 0, UNREADABLE);
        Bytes name = word.slice(0, nameEnd);
        Bytes value = word.slice(equals + 1);
        if (value.isEmpty()) {
            return new Condition(name, Optional.empty(), isNegated);
        }
        return new Condition(name, Optional.of(value.at(0) == '(' ? listOf(value, budget) : Set.of(value)), !isNegated);
    }

    private static Set<Bytes> listOf(Bytes list, MemoryBudget budget) {
        Errors.check(list.at(list.length() - 1) == ')', UNREADABLE);
        Set<Bytes> values = new HashSet<>();
        int start = 1;
        for (int i = 1; list.length() > 2 && i < list.length(); i++) {
            if (list.at(i) == ',' || i == list.length() - 1) {
                Errors.check(i > start, UNREADABLE);
                budget.reserve(BYTES_PER_VALUE);
                values.add(list.slice(start, i));
                start = i + 1;
            }
        }
        return values;
    }
}
