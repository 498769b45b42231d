package dev.thaw.snapshot;

import static java.util.Objects.requireNonNull;

import dev.thaw.rdb.SnapshotException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** Work on an input, whose failure of any kind is to become a sentence that names that input. */
public interface Reading<T> {
    T get() throws IOException, SnapshotException;

    static <T> T of(Path name, Reading<T> action) throws SnapshotException {
        try {
            return action.get();
        } catch (IOException failure) {
            throw SnapshotException.unreadable(name, failure);
        } catch (UncheckedIOException failure) {
            throw SnapshotException.unreadable(name, requireNonNull(failure.getCause()));
        }
    }
}
