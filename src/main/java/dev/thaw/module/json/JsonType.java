package dev.thaw.module.json;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thaw.bytes.Bytes;
import dev.thaw.command.Family;
import dev.thaw.jsonl.Json;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.FieldReader;
import dev.thaw.module.ModuleType;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.dialect.JsonModule;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.value.OpaqueValue;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** RedisJSON's type. It reads encodings 0 (a tree of fields), 2 and 3 (text) and 4 (CBOR), and Dragonfly's text. */
public final class JsonType extends ModuleType<Document> {
    public static final JsonType INSTANCE = new JsonType();

    private static final int TREE = 0;
    private static final int TEXT_WITH_INDEX = 2;
    private static final int TEXT = 3;
    private static final int CBOR = 4;

    private JsonType() {
        super(JsonModule.TYPE_NAME, "json", Document.class);
    }

    @Override
    public List<Family> families() {
        return List.of(DocumentCommands.FAMILY, InspectionCommands.FAMILY, ScalarCommands.FAMILY, ArrayCommands.FAMILY);
    }

    /** The text of a document in any encoding. Empty for any other value, and for one that cannot be decoded. */
    public Optional<Bytes> textOf(OpaqueValue stored) {
        return JsonModule.textOf(stored).or(() -> contentOf(stored, MemoryBudget.UNLIMITED));
    }

    @Override
    public Optional<Bytes> canonicalContentOf(OpaqueValue stored) {
        return tryDecode(stored, MemoryBudget.UNLIMITED)
                .map(document -> JsonPrinter.COMPACT.print(sorted(document.root()), MemoryBudget.UNLIMITED));
    }

    @Override
    protected Document decode(OpaqueValue stored, MemoryBudget budget) throws IOException {
        if (stored.rdbType() != RdbType.MODULE_2) {
            return ofText(
                    RdbInput.of(stored.payload(), stored.rdbVersion(), budget).readString(), budget);
        }
        FieldReader in = new FieldReader(stored, CBOR, budget);
        Document document = switch (in.version()) {
            case TREE -> new Document(TreeEncoding.read(in, budget));
            case TEXT_WITH_INDEX, TEXT -> ofText(Bytes.wrap(in.string()), budget);
            case CBOR -> new Document(NodeReader.ofCbor(in.string(), budget));
            default -> throw new MalformedDataException("no release has written its encoding, " + in.version());
        };
        if (in.version() == TEXT_WITH_INDEX && in.number() != 0) {
            in.string();
            in.string();
        }
        in.expectEnd();
        return document;
    }

    @Override
    protected void describe(Document document, JsonGenerator out) throws IOException {
        out.writeRawValue(JsonPrinter.COMPACT
                .print(document.root(), MemoryBudget.UNLIMITED)
                .text());
    }

    @Override
    protected Document parse(Json content, MemoryBudget budget) {
        return ofText(content.toText(), budget);
    }

    private static Document ofText(Bytes text, MemoryBudget budget) {
        return new Document(NodeReader.ofText(text, budget));
    }

    private static Node sorted(Node node) {
        if (node instanceof Node.Array array) {
            array.items.replaceAll(JsonType::sorted);
        } else if (node instanceof Node.Members object) {
            Map<String, Node> inOrder = new TreeMap<>(object.byName);
            object.byName.clear();
            inOrder.forEach((name, value) -> object.byName.put(name, sorted(value)));
        }
        return node;
    }
}
