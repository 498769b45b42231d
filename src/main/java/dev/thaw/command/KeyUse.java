package dev.thaw.command;

import java.util.List;
import java.util.Map;

/** What a command does with a key. A declaration of where its keys are starts here: {@code READ.at(1)}. */
public enum KeyUse {
    /** Looks at the type or size only. */
    INSPECT("RO"),
    READ("RO access"),
    INSERT("RW insert"),
    UPDATE("RW update"),
    DELETE("RW delete"),
    READ_UPDATE("RW access update"),
    READ_DELETE("RW access delete"),
    READ_INSERT("RW access insert"),
    /** Reads, and may keep what it worked out. */
    READ_CACHE("RW access"),
    CREATE("OW insert"),
    OVERWRITE("OW update"),
    REMOVE("RM delete"),
    /** No key at all, but routed like one. */
    CHANNEL("not_key");

    private final String flags;

    KeyUse(String flags) {
        this.flags = flags;
    }

    /** Redis's key specification flags. */
    public List<String> flags() {
        return List.of(flags.split(" ", -1));
    }

    public boolean reads() {
        return flags.contains("access");
    }

    public boolean writes() {
        return flags.contains("insert") || flags.contains("update") || flags.contains("delete");
    }

    public KeySpec.Range at(int index) {
        return range(index, index, 1);
    }

    /** Every word from this one on. */
    public KeySpec from(int first) {
        return range(first, -1, 1);
    }

    /** A negative {@code last} counts from the end. */
    public KeySpec.Range range(int first, int last, int step) {
        return new KeySpec.Range(this, first, last, step, words -> this);
    }

    /** The word at this index is the number of keys that follow it. */
    public KeySpec countedAt(int index) {
        return countedAt(index, 1);
    }

    /** The word at this index is the number of groups that follow it, each of {@code step} words with a key first. */
    public KeySpec countedAt(int index, int step) {
        return new KeySpec.Counted(this, index, step);
    }

    /**
     * The one word after a keyword, which is looked for from an index on.
     *
     * @param options how many operands each option takes. An operand that spells the keyword must not pass for it, or
     *     the real keys would escape the ACL
     */
    public KeySpec after(String keyword, int searchFrom, Map<String, Integer> options) {
        return new KeySpec.AfterKeyword(this, keyword, searchFrom, KeySpec.AfterKeyword.Extent.ONE, options);
    }

    public KeySpec firstHalfAfter(String keyword, int searchFrom, Map<String, Integer> options) {
        return new KeySpec.AfterKeyword(this, keyword, searchFrom, KeySpec.AfterKeyword.Extent.HALF, options);
    }

    public KeySpec allAfter(String keyword, int searchFrom, Map<String, Integer> options) {
        return new KeySpec.AfterKeyword(this, keyword, searchFrom, KeySpec.AfterKeyword.Extent.ALL, options);
    }
}
