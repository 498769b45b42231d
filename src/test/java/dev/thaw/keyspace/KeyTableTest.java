package dev.thaw.keyspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.value.Deadline;
import dev.thaw.value.HashIndex;
import dev.thaw.value.StringValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyTableTest {
    private final KeyTable table = new KeyTable(1);

    private record Stored(Bytes value, long deadline) {}

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void itBehavesAsAMapThroughGrowthAndShrinking(long seed) {
        Random random = new Random(seed);
        Map<Bytes, Stored> model = new HashMap<>();
        int steps = 200_000;
        for (int step = 0; step < steps; step++) {
            int number = random.nextInt(30_000);
            Bytes key = Bytes.of("k".repeat(number % 997 == 0 ? 3 * number : number % 300) + number);
            int handle = table.find(key);
            assertThat(stored(handle)).isEqualTo(model.get(key));
            if (random.nextInt(steps) > step) {
                Stored next = new Stored(
                        Bytes.of("v".repeat(random.nextInt(300))),
                        random.nextBoolean() ? random.nextInt(10_000) : Deadline.NONE);
                table.put(handle, key, new StringValue(next.value), next.deadline);
                model.put(key, next);
            } else if (model.remove(key) != null) {
                table.remove(handle, key);
            }
            assertThat(table.size()).isEqualTo(model.size());
        }
        assertThat(drainDeadlines())
                .isNotEmpty()
                .isEqualTo(model.values().stream()
                        .map(Stored::deadline)
                        .filter(deadline -> deadline != Deadline.NONE)
                        .sorted()
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aScanSeesEveryLastingKeyOnceWhileOthersComeOrGo(boolean growing) {
        IntStream.range(0, 1000).forEach(i -> put("lasting" + i));
        IntStream.range(0, growing ? 0 : 50_000).forEach(i -> put("passing" + i));
        List<Bytes> seen = new ArrayList<>();
        int changed = 0;
        long cursor = 0;
        do {
            cursor = table.scan(cursor, 20, handle -> seen.add(table.key(handle)));
            for (int i = 0; i < 500 && changed < 50_000; i++, changed++) {
                Bytes key = Bytes.of("passing" + changed);
                if (growing) {
                    put(key.text());
                } else {
                    table.remove(table.find(key), key);
                }
            }
        } while (cursor != 0);
        assertThat(seen)
                .doesNotHaveDuplicates()
                .filteredOn(key -> key.startsWith(Bytes.of("lasting")))
                .hasSize(1000);
    }

    private void put(String key) {
        table.put(HashIndex.ABSENT, Bytes.of(key), new StringValue(Bytes.EMPTY), Deadline.NONE);
    }

    private @Nullable Stored stored(int handle) {
        return handle == HashIndex.ABSENT
                ? null
                : new Stored(
                        ((StringValue) table.value(handle)).bytes(),
                        table.deadlines().deadlineOf(handle));
    }

    private List<Long> drainDeadlines() {
        List<Long> deadlines = new ArrayList<>();
        while (table.deadlines().size() > 0) {
            int due = table.deadlines().firstDue(Long.MAX_VALUE);
            deadlines.add(table.deadlines().deadlineOf(due));
            table.remove(due, table.key(due));
        }
        return deadlines;
    }
}
