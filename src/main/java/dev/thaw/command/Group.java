package dev.thaw.command;

import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The heading that a command is documented under, and the category that goes with it. */
public enum Group {
    GENERIC(Category.KEYSPACE),
    STRING(Category.STRING),
    BITMAP(Category.BITMAP),
    HYPERLOGLOG(Category.HYPERLOGLOG),
    LIST(Category.LIST),
    SET(Category.SET),
    HASH(Category.HASH),
    SORTED_SET(Category.SORTEDSET),
    GEO(Category.GEO),
    STREAM(Category.STREAM),
    ARRAY(Category.ARRAY),
    JSON(Category.JSON),
    BF(Category.BLOOM),
    CF(Category.CUCKOO),
    CMS(Category.CMS),
    TOPK(Category.TOPK),
    TDIGEST(Category.TDIGEST),
    TIMESERIES(Category.TIMESERIES),
    VECTOR_SET(null),
    PUBSUB(null),
    TRANSACTIONS(Category.TRANSACTION),
    SCRIPTING(Category.SCRIPTING),
    CONNECTION(Category.CONNECTION),
    CLUSTER(null),
    SERVER(null);

    private final @Nullable Category category;

    Group(@Nullable Category category) {
        this.category = category;
    }

    Optional<Category> category() {
        return Optional.ofNullable(category);
    }

    /** The module that has these commands in Redis, as MODULE LIST names it. */
    public Optional<String> module() {
        return switch (this) {
            case JSON -> Optional.of("ReJSON");
            case BF, CF, CMS, TOPK, TDIGEST -> Optional.of("bf");
            case TIMESERIES -> Optional.of("timeseries");
            case VECTOR_SET -> Optional.of("vectorset");
            default -> Optional.empty();
        };
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
