package dev.thaw.tools;

import dev.thaw.rdb.Entry;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** Where a conversion puts its keys: in one snapshot, or in one for each shard. */
sealed interface RdbDestination permits RdbDestination.OneFile, ShardFiles {
    List<RdbFile> files();

    RdbFile fileFor(Entry entry) throws ToolException;

    /** Makes the files appear, and returns the sentences that say what was written. */
    List<String> commit() throws IOException;

    record OneFile(RdbFile file) implements RdbDestination {
        @Override
        public List<RdbFile> files() {
            return List.of(file);
        }

        @Override
        public RdbFile fileFor(Entry entry) {
            return file;
        }

        @Override
        public List<String> commit() throws IOException {
            return Stream.concat(file.encoder().caveats().stream(), Stream.of("Wrote " + file.commit() + "."))
                    .toList();
        }
    }
}
