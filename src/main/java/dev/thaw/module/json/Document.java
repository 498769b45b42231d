package dev.thaw.module.json;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.memory.MemoryBudget;
import dev.thaw.rdb.dialect.JsonModule;
import dev.thaw.value.ModuleValue;
import dev.thaw.value.OpaqueValue;

/** The value of a JSON key. */
final class Document extends ModuleValue {
    static final int MAX_DEPTH = 128;
    static final long MAX_WEIGHT = 1 << 30;
    static final String TOO_DEEP = "recursion limit exceeded";
    static final String TOO_LARGE = "a document is limited to 1 GB of memory";

    private Node root;
    private long weight;

    Document(Node root) {
        this.root = root;
        this.weight = root.weight();
        require(weight <= MAX_WEIGHT, TOO_LARGE);
    }

    Node root() {
        return root;
    }

    void setRoot(Node node) {
        root = node;
    }

    void addWeight(long change) {
        weight += change;
    }

    @Override
    public String typeName() {
        return JsonModule.TYPE_NAME;
    }

    @Override
    protected OpaqueValue encode() {
        return JsonModule.valueOf(JsonPrinter.COMPACT.print(root, MemoryBudget.UNLIMITED));
    }

    @Override
    protected long memoryUsageOfContent() {
        return weight;
    }
}
