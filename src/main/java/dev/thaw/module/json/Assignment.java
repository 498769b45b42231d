package dev.thaw.module.json;

import dev.thaw.command.CommandException;
import dev.thaw.memory.MemoryBudget;
import java.util.List;
import java.util.Optional;

/** What JSON.SET, JSON.MSET and JSON.MERGE ask of one document: a value for a path. */
record Assignment(JsonPath path, Node value, Mode mode) {
    enum Mode {
        ALWAYS,
        IF_ABSENT,
        IF_PRESENT,
        /** As a JSON Merge Patch, after RFC 7396. */
        MERGE
    }

    /** Empty if the path or the mode leaves no place for the value. */
    Optional<Update> planFor(Document document, MemoryBudget budget) {
        Selector selector = new Selector(document, budget);
        Update update = new Update(document);
        List<Match> matches = selector.select(path.steps());
        if (matches.isEmpty() ? mode == Mode.IF_PRESENT : mode == Mode.IF_ABSENT) {
            return Optional.empty();
        }
        for (Match match : matches) {
            if (mode == Mode.MERGE) {
                selector.spend(value.weight() / NodeReader.COST_OF_NODE);
                merge(match, value, update);
            } else {
                update.set(match, value);
            }
        }
        if (matches.isEmpty()) {
            addMember(selector, update);
        }
        return matches.isEmpty() && update.isEmpty() ? Optional.empty() : Optional.of(update);
    }

    private void addMember(Selector selector, Update update) {
        if (!path.isStatic()) {
            throw CommandException.withCode("Err", "wrong static path").causedByData();
        }
        int last = path.steps().size() - 1;
        if (!(path.steps().get(last) instanceof JsonPath.Names name)) {
            throw CommandException.of("array index out of range").causedByData();
        }
        for (Match parent : selector.select(path.steps().subList(0, last))) {
            if (parent.node() instanceof Node.Members) {
                update.set(parent.child(name.names().get(0), value), value);
            }
        }
    }

    private static void merge(Match target, Node patch, Update update) {
        if (!(patch instanceof Node.Members changes && target.node() instanceof Node.Members object)) {
            update.set(target, withoutNulls(patch));
            return;
        }
        changes.byName.forEach((name, change) -> {
            Node present = object.byName.get(name);
            if (!(change instanceof Node.Null)) {
                merge(target.child(name, present == null ? Node.Null.VALUE : present), change, update);
            } else if (present != null) {
                update.remove(target.child(name, present));
            }
        });
    }

    private static Node withoutNulls(Node patch) {
        if (!(patch instanceof Node.Members object)) {
            return patch;
        }
        Node.Members kept = new Node.Members();
        object.byName.forEach((name, member) -> {
            if (!(member instanceof Node.Null)) {
                kept.byName.put(name, withoutNulls(member));
            }
        });
        return kept;
    }
}
