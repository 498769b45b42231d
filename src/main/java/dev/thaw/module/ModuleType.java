package dev.thaw.module;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thaw.bytes.Bytes;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.jsonl.Json;
import dev.thaw.jsonl.JsonOutput;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.value.Deadline;
import dev.thaw.value.ModuleValue;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.Type;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One type of value that is stored as an {@link OpaqueValue}: its codec, its text form and its commands. */
public abstract class ModuleType<V extends ModuleValue> {
    private final String typeName;
    private final String alias;
    private final Type<V> type;

    /**
     * @param typeName what TYPE answers
     * @param alias a plain word that fixtures may use in its place
     */
    protected ModuleType(String typeName, String alias, Class<V> javaClass) {
        this.typeName = typeName;
        this.alias = alias;
        this.type = new Type<>(
                javaClass,
                size -> {
                    throw new IllegalStateException("A " + typeName + " value has no empty form.");
                },
                this::decodeForCommand);
    }

    public abstract List<Family> families();

    /**
     * Checks all that commands rely on, since the bytes may come from any client. Throws
     * {@link MalformedDataException} with a reason that completes "it cannot be read, as".
     */
    protected abstract V decode(OpaqueValue stored, MemoryBudget budget) throws IOException;

    /** Writes one JSON value, which is the same for equal contents however they are encoded. */
    protected abstract void describe(V value, JsonGenerator out) throws IOException;

    /** Makes the value that a fixture states. Throws {@link MalformedDataException} if it cannot. */
    protected abstract V parse(Json content, MemoryBudget budget);

    /** Whether values of this name are for this type's commands, if only to say why they cannot be read. */
    protected boolean claims(String storedName) {
        return typeName.equals(storedName);
    }

    public final String typeName() {
        return typeName;
    }

    public final boolean isNamed(String name) {
        return typeName.equalsIgnoreCase(name) || alias.equals(name);
    }

    /** Reads a key, whose value must not be changed. Throws {@link WrongTypeException} if it holds something else. */
    public final Optional<V> read(Database db, Bytes key) {
        return db.lookupRead(key, type);
    }

    /** Takes an existing value to change it. A new one is stored with {@link #create}. */
    public final Optional<Edit<V>> edit(Database db, Bytes key) {
        return db.contains(key) ? Optional.of(db.edit(key, type)) : Optional.empty();
    }

    /** Stores a new value. One that is not in proportion to the request must have been reserved as a write. */
    public final void create(Database db, Bytes key, V value, KeyEvent event) {
        db.put(key, value, Deadline.NONE, event);
    }

    /** Empty if the value is of another type, or cannot be decoded. */
    public final Optional<V> tryDecode(OpaqueValue stored, MemoryBudget budget) {
        try {
            return claims(stored.typeName()) ? Optional.of(decodeOrExplain(stored, budget)) : Optional.empty();
        } catch (MalformedDataException undecodable) {
            return Optional.empty();
        }
    }

    public final Optional<Bytes> contentOf(OpaqueValue stored, MemoryBudget budget) {
        return tryDecode(stored, budget).map(value -> JsonOutput.collect(out -> describe(value, out)));
    }

    /** What {@code diff} compares. */
    public Optional<Bytes> canonicalContentOf(OpaqueValue stored) {
        return contentOf(stored, MemoryBudget.UNLIMITED);
    }

    public final OpaqueValue valueOf(Bytes content, MemoryBudget budget) {
        V value = parse(Json.parse(content, budget), budget);
        MalformedDataException.require(!value.isEmptyCollection(), "a collection is empty, which a key cannot hold");
        return value.asStored();
    }

    private @Nullable V decodeForCommand(OpaqueValue stored, MemoryBudget budget) {
        try {
            return claims(stored.typeName()) ? decodeOrExplain(stored, budget) : null;
        } catch (MalformedDataException undecodable) {
            throw CommandException.of(
                    "this " + stored.typeName() + " value is kept, but cannot be read, as " + undecodable.getMessage());
        }
    }

    private V decodeOrExplain(OpaqueValue stored, MemoryBudget budget) {
        try {
            V value = decode(stored, budget);
            value.markDecodedFrom(stored);
            return value;
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }
}
