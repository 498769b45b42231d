package dev.thaw.module.json;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.memory.MemoryBudget;
import dev.thaw.rdb.dialect.JsonModule;
import dev.thaw.rdb.encoding.RdbOutput;
import dev.thaw.value.ModuleValue;
import dev.thaw.value.StoredForm;

/** The value of a JSON key. */
final class Document extends ModuleValue {
    static final int MAX_DEPTH = 128;
    static final long MAX_WEIGHT = 1 << 30;
    static final String TOO_DEEP = "recursion limit exceeded";
    static final String TOO_LARGE = "a document is limited to 1 GB of memory";

    private static final long MAX_WEIGHT_PRINTED_ONCE = 1 << 20;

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
    protected StoredForm encode() {
        return JsonModule.formOf(this::writeText);
    }

    // A string's length comes first, so a large document is printed twice, to spare the memory for its text.
    private void writeText(RdbOutput out) {
        if (weight <= MAX_WEIGHT_PRINTED_ONCE) {
            out.writeString(JsonPrinter.COMPACT.print(root, MemoryBudget.UNLIMITED));
        } else {
            StoredForm.Payload text = RdbOutput.payloadOf(false, chunks -> JsonPrinter.COMPACT.print(root, chunks));
            text.writeTo(out.writeLength(text.length())::writeRaw);
        }
    }

    @Override
    protected long memoryUsageOfContent() {
        return weight;
    }
}
