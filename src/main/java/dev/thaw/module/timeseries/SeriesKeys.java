package dev.thaw.module.timeseries;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.CommandException;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.WrongTypeException;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Finds series in a database. Nothing tells a series that another has been deleted, renamed or copied, so a rule holds
 * only while its two ends name each other.
 */
record SeriesKeys(Database db) {
    private static final TimeSeriesType TYPE = TimeSeriesType.INSTANCE;
    private static final int SCAN_STEP = 1024;
    private static final int BYTES_PER_KEY = 128;

    Series read(Bytes key) {
        try {
            return TYPE.read(db, key).orElseThrow(SeriesKeys::missing);
        } catch (WrongTypeException other) {
            throw wrongType();
        }
    }

    Edit<Series> edit(Bytes key) {
        try {
            return TYPE.edit(db, key).orElseThrow(SeriesKeys::missing);
        } catch (WrongTypeException other) {
            throw wrongType();
        }
    }

    boolean holdsSeries(Bytes key) {
        return peek(key).isPresent();
    }

    boolean holds(Bytes key, Rule rule) {
        return !rule.destination().equals(key)
                && peek(rule.destination())
                        .filter(target -> key.equals(target.source))
                        .isPresent();
    }

    List<Rule> rulesOf(Bytes key, Series series) {
        return series.rules.stream().filter(rule -> holds(key, rule)).toList();
    }

    /** The rule of which this series is the destination. */
    Optional<Rule> ruleInto(Bytes key, Series series) {
        return Optional.ofNullable(series.source)
                .filter(source -> !source.equals(key))
                .flatMap(this::peek)
                .flatMap(source -> source.ruleFor(key));
    }

    /** The open bucket of the rule that feeds this series. */
    Optional<Sample> latest(Bytes key, Series series) {
        return ruleInto(key, series).flatMap(Rule::latest);
    }

    /** The series that pass a filter, by key. This walks the whole database. */
    SortedMap<Bytes, Series> matching(LabelFilter filter) {
        List<Bytes> keys = new ArrayList<>();
        Optional<Bytes> typeName = Optional.of(Bytes.of(TimeSeriesType.NAME));
        long cursor = 0;
        do {
            cursor = db.scan(cursor, SCAN_STEP, typeName, key -> {
                db.memory().reserve((long) BYTES_PER_KEY + key.length());
                keys.add(key.copy());
            });
        } while (cursor != 0);
        SortedMap<Bytes, Series> found = new TreeMap<>();
        for (Bytes key : keys) {
            peek(key)
                    .filter(series -> filter.passes(series.options.labels()))
                    .ifPresent(series -> found.put(key, series));
        }
        return found;
    }

    /** Looks at a key that the client has not named. Unless it must be decoded, that is no use of it for LRU or LFU. */
    private Optional<Series> peek(Bytes key) {
        Value value = db.lookupNoStats(key).orElse(null);
        if (value instanceof OpaqueValue stored && stored.typeName().equals(TimeSeriesType.NAME)) {
            try {
                return TYPE.read(db, key);
            } catch (CommandException undecodable) {
                throw Errors.of("at the key " + key + ", " + undecodable.reason());
            }
        }
        return value instanceof Series series ? Optional.of(series) : Optional.empty();
    }

    private static CommandException missing() {
        return Errors.of("the key does not exist").causedByData();
    }

    private static CommandException wrongType() {
        return CommandException.of("WRONGTYPE Operation against a key holding the wrong kind of value")
                .causedByData();
    }
}
