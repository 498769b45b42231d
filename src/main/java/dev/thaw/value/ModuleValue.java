package dev.thaw.value;

import org.jspecify.annotations.Nullable;

/**
 * An {@link OpaqueValue} that has been decoded for the commands of its type. To everything else, from saves to exports,
 * it is still an opaque value: the very one that it came from, until it is changed.
 */
public abstract non-sealed class ModuleValue implements Value {
    private @Nullable OpaqueValue unchanged;

    protected abstract StoredForm encode();

    /** About how many bytes of heap the decoded form takes. This is asked after every change, so it must be quick. */
    protected abstract long memoryUsageOfContent();

    public final OpaqueValue asStored() {
        return unchanged == null ? encode().collect() : unchanged;
    }

    public final StoredForm storedForm() {
        return unchanged == null ? encode() : StoredForm.of(unchanged);
    }

    public final void markDecodedFrom(OpaqueValue stored) {
        unchanged = stored;
    }

    public final void markChanged() {
        unchanged = null;
    }

    @Override
    public final long memoryUsage() {
        return memoryUsageOfContent() + (unchanged == null ? 0 : unchanged.memoryUsage());
    }

    @Override
    public final <R> R accept(Visitor<R> visitor) {
        return visitor.module(this);
    }

    @Override
    public final <X extends Exception> void accept(VoidVisitor<X> visitor) throws X {
        visitor.opaque(asStored());
    }

    @Override
    public String encoding() {
        return "raw";
    }

    @Override
    public Value copy() {
        return asStored();
    }
}
