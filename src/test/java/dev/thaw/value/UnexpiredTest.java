package dev.thaw.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a replica shows of a collection whose expired members its primary has yet to delete. */
class UnexpiredTest {
    private final Random random = new Random(11);

    @ParameterizedTest
    @CsvSource({"hash, 20", "hash, 900", "set, 20", "set, 900"})
    void aViewEqualsACopyWithoutTheExpiredMembersWhereverTheClockMoves(String type, int size) {
        ExpiringMembers whole = type.equals("hash") ? new HashValue() : new SetValue();
        IntStream.range(0, size).forEach(i -> addWithAnyDeadline(whole, Bytes.of("m" + i)));
        for (int round = 0; round < 30; round++) {
            Bytes probe = Bytes.of("m" + random.nextInt(size));
            whole.remove(Bytes.of("m" + random.nextInt(size)));
            addWithAnyDeadline(whole, probe);
            long now = random.nextInt(110);
            ExpiringMembers expected = (ExpiringMembers) whole.copy();
            expected.removeExpired(now, Integer.MAX_VALUE);

            ExpiringMembers view = whole.unexpiredAt(now);

            assertThat(view.size()).isEqualTo(expected.size());
            assertThat(view.contains(probe)).isEqualTo(expected.contains(probe));
            assertThat(view.deadlineOf(probe)).isEqualTo(expected.deadlineOf(probe));
            assertThat(view.earliestDeadline()).isEqualTo(expected.earliestDeadline());
            assertThat(view.expiring()).isEqualTo(expected.expiring());
            assertThat(sortedMembers(view)).isEqualTo(sortedMembers(expected));
            assertThat(IntStream.range(0, view.size()).mapToObj(view::memberAt).sorted())
                    .containsExactlyElementsOf(sortedMembers(expected));
        }
    }

    @Test
    void aViewCannotBeChanged() {
        HashValue hash = new HashValue();
        hash.put(Bytes.of("f"), Bytes.of("v"));
        hash.setDeadline(Bytes.of("f"), 5);

        assertThatThrownBy(() -> hash.unexpiredAt(1).remove(Bytes.of("f")))
                .isInstanceOf(UnsupportedOperationException.class);
        assertThat(hash.deadlineOf(Bytes.of("f"))).isEqualTo(5);
    }

    private void addWithAnyDeadline(ExpiringMembers collection, Bytes member) {
        if (collection instanceof HashValue hash) {
            hash.put(member, member);
        } else {
            ((SetValue) collection).add(member);
        }
        collection.setDeadline(member, random.nextInt(4) == 0 ? Deadline.NONE : random.nextInt(100));
    }

    private static List<Bytes> sortedMembers(ExpiringMembers collection) {
        List<Bytes> members = new ArrayList<>();
        collection.forEach(0, collection.size(), (member, value) -> members.add(member));
        members.sort(null);
        return members;
    }
}
