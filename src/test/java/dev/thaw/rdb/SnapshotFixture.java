package dev.thaw.rdb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.thaw.bytes.Bytes;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.Unchecked;
import dev.thaw.value.Deadline;
import dev.thaw.value.ExpiringMembers;
import dev.thaw.value.HashValue;
import dev.thaw.value.ListValue;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.io.TempDir;

/** Writes snapshots built byte by byte, and reads them back as lines such as {@code 0 "h" hash [f=v@5000]}. */
abstract class SnapshotFixture {
    @TempDir
    Path directory;

    Metadata metadata = new Metadata();

    Path write(byte[] bytes) {
        return new RdbBytes().raw(bytes).writeTo(directory.resolve("dump.rdb"));
    }

    List<Entry> entries(Path file) {
        return Unchecked.get(() -> {
            try (Snapshot snapshot = Snapshot.open(file, true)) {
                metadata = snapshot.metadata();
                List<Entry> entries = new ArrayList<>();
                for (Optional<Entry> next = snapshot.next(); next.isPresent(); next = snapshot.next()) {
                    entries.add(next.get());
                }
                return entries;
            }
        });
    }

    List<String> read(Path file) {
        return entries(file).stream().map(SnapshotFixture::describe).toList();
    }

    /** Ends the snapshot, and reads it. */
    List<String> read(RdbBytes records) {
        return read(write(records.end().bytes()));
    }

    String refusalOf(Path file) {
        Throwable failure = catchThrowable(() -> read(file));
        assertThat(failure).hasCauseInstanceOf(SnapshotException.class);
        return failure.getCause().getMessage();
    }

    String refusalOf(RdbBytes records) {
        return refusalOf(write(records.end().bytes()));
    }

    static String describe(Entry entry) {
        String expiry =
                entry.expiresAt().map(instant -> " @" + instant.toEpochMilli()).orElse("");
        return entry.db() + " " + entry.key().latin1() + " " + entry.value().typeName() + " " + parts(entry.value())
                + expiry;
    }

    static List<String> parts(Value value) {
        List<String> parts = new ArrayList<>();
        if (value instanceof StringValue string) {
            parts.add(string.bytes().latin1());
        } else if (value instanceof ListValue list) {
            list.forEach(0, list.size(), element -> parts.add(element.latin1()));
        } else if (value instanceof SetValue set) {
            set.forEach(member -> parts.add(member.latin1() + deadline(set, member)));
        } else if (value instanceof HashValue hash) {
            hash.forEach((field, text) -> parts.add(field.latin1() + "=" + text.latin1() + deadline(hash, field)));
        } else if (value instanceof SortedSetValue set) {
            set.forEach(entry -> parts.add(entry.member().latin1() + "=" + entry.score()));
        } else if (value instanceof StreamValue stream) {
            stream.range(StreamId.MIN, StreamId.MAX, false, Long.MAX_VALUE)
                    .forEach(entry -> parts.add(entry.id() + ":"
                            + entry.fieldsAndValues().stream()
                                    .map(Bytes::latin1)
                                    .toList()));
            stream.groups()
                    .forEach((name, group) ->
                            parts.add(name.latin1() + ":" + group.pending().keySet()));
        }
        return parts;
    }

    private static String deadline(ExpiringMembers members, Bytes member) {
        return members.deadlineOf(member) == Deadline.NONE ? "" : "@" + members.deadlineOf(member);
    }
}
