package dev.thaw.value;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each collection against the plain Java one, through growth out of its packed form and back down. */
class CollectionsTest {
    private static final int STEPS = 30_000;

    private final Random random = new Random(7);

    private Bytes anyOf(int range) {
        int number = random.nextInt(range);
        return range > 600 && number % 3 == 0 ? Bytes.of("m" + number) : Bytes.of(number);
    }

    private boolean grows(int step) {
        return random.nextInt(STEPS) > step;
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 600, 5000})
    void aSetBehavesAsASet(int range) {
        SetValue set = new SetValue();
        Set<Bytes> model = new HashSet<>();
        for (int step = 0; step < STEPS; step++) {
            Bytes member = anyOf(range);
            assertThat(set.contains(member)).isEqualTo(model.contains(member));
            boolean add = grows(step);
            assertThat(add ? set.add(member) : set.remove(member))
                    .isEqualTo(add ? model.add(member) : model.remove(member));
        }
        assertThat(IntStream.range(0, set.size()).mapToObj(set.copy()::at)).containsExactlyInAnyOrderElementsOf(model);
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 5000})
    void aHashBehavesAsAMap(int range) {
        HashValue hash = new HashValue();
        Map<Bytes, Bytes> model = new HashMap<>();
        for (int step = 0; step < STEPS; step++) {
            Bytes field = anyOf(range);
            Bytes value = anyOf(100_000);
            assertThat(hash.get(field)).isEqualTo(Optional.ofNullable(model.get(field)));
            if (grows(step)) {
                assertThat(hash.put(field, value)).isEqualTo(model.put(field, value) == null);
            } else {
                assertThat(hash.remove(field)).isEqualTo(model.remove(field) != null);
            }
        }
        Map<Bytes, Bytes> read = new HashMap<>();
        hash.copy().forEach(read::put);
        assertThat(read).isEqualTo(model);
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 2000, 40_000})
    void aSortedSetKeepsRankOrder(int range) {
        SortedSetValue set = new SortedSetValue();
        List<ScoredMember> model = new ArrayList<>();
        for (int step = 0; step < STEPS; step++) {
            ScoredMember entry = new ScoredMember(anyOf(range), random.nextInt(200) / 4.0);
            boolean present = model.removeIf(other -> other.member().equals(entry.member()));
            if (grows(step)) {
                assertThat(set.put(entry.member(), entry.score())).isEqualTo(!present);
                int rank = -Collections.binarySearch(model, entry) - 1;
                model.add(rank, entry);
                assertThat(set.countLeading(other -> other.compareTo(entry) < 0))
                        .isEqualTo(rank);
            } else {
                assertThat(set.remove(entry.member())).isEqualTo(present);
            }
            int from = random.nextInt(model.size() + 1);
            int to = Math.min(model.size(), from + 5);
            List<ScoredMember> descending = set.range(from, to, true);
            Collections.reverse(descending);
            assertThat(set.range(from, to, false))
                    .isEqualTo(model.subList(from, to))
                    .isEqualTo(descending);
        }
    }

    @Test
    void aListBehavesAsAList() {
        ListValue list = new ListValue();
        List<Bytes> model = new ArrayList<>();
        for (int step = 0; step < STEPS; step++) {
            Bytes element = Bytes.of("x".repeat(random.nextInt(1 << random.nextInt(15))));
            int index = random.nextInt(model.size() + 1);
            if (index == model.size() || grows(step)) {
                list.insert(index, element);
                model.add(index, element);
            } else if (random.nextBoolean()) {
                boolean left = random.nextBoolean();
                int found = left ? model.indexOf(element) : model.lastIndexOf(element);
                assertThat(list.removeEqual(element, left ? ListValue.End.LEFT : ListValue.End.RIGHT, 1))
                        .isEqualTo(found < 0 ? 0 : 1);
                model.subList(Math.max(found, 0), found + 1).clear();
            } else {
                assertThat(list.get(index)).isEqualTo(model.get(index));
                int to = Math.min(model.size(), index + random.nextInt(3));
                list.removeRange(index, to);
                model.subList(index, to).clear();
            }
        }
        List<Bytes> backwards = new ArrayList<>();
        list.copy().walk(list.size() - 1, ListValue.End.LEFT, (index, element) -> backwards.add(element));
        Collections.reverse(backwards);
        assertThat(backwards).isNotEmpty().isEqualTo(model);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, -1, 7919})
    void aLargeSortedSetKeepsItsRanksAsItIsFilledAndEmptied(int stride) {
        int size = 200_003;
        SortedSetValue set = new SortedSetValue();
        IntStream.range(0, size)
                .map(i -> Math.floorMod((long) i * stride, size))
                .forEach(i -> set.put(Bytes.of(i), i));
        IntStream.range(0, size)
                .map(i -> Math.floorMod(i * 31L, size))
                .filter(i -> i % 100 != 0)
                .forEach(i -> set.remove(Bytes.of(i)));
        assertThat(set.range(0, set.size(), false))
                .isEqualTo(IntStream.rangeClosed(0, size / 100)
                        .mapToObj(i -> new ScoredMember(Bytes.of(100L * i), 100.0 * i))
                        .toList());
        assertThat(set.countLeading(entry -> entry.score() < 123_456)).isEqualTo(1235);
    }

    @Test
    void keysThatCollideInOneTableScatterInTheNext() {
        List<Bytes> crafted = IntStream.range(0, 2_000_000)
                .mapToObj(Bytes::of)
                .filter(key -> key.hash(1) >>> 22 == 0)
                .toList();
        assertThat(crafted).hasSizeGreaterThan(1500);
        assertThat(crafted.stream().map(key -> key.hash(2) >>> 22).distinct().count())
                .isGreaterThan(750);
    }

    @Test
    void aSetKeepsItsMembersAsItGrowsAndShrinksByManyPages() {
        SetValue set = new SetValue();
        for (int size : new int[] {20_000, 3, 9000, 8192, 8193}) {
            IntStream.range(set.size(), size).forEach(i -> set.add(Bytes.of("m" + i)));
            IntStream.range(size, set.size()).forEach(i -> set.remove(Bytes.of("m" + i)));

            assertThat(set.members().sorted().toList())
                    .isEqualTo(IntStream.range(0, size)
                            .mapToObj(i -> Bytes.of("m" + i))
                            .sorted()
                            .toList());
        }
    }

    @Test
    void aStringThatIsAppendedToIsCopiedAFewTimesAndKeepsModestSlack() {
        StringValue string = new StringValue(Bytes.EMPTY);
        Bytes piece = Bytes.wrap(new byte[1 << 16]);
        long copied = 0;
        while (string.length() < 64 << 20) {
            long before = string.memoryUsage();
            string.write(string.length(), piece);
            copied += string.memoryUsage() == before ? 0 : string.length();
        }

        assertThat(copied).isLessThan(6L * string.length());
        assertThat(string.memoryUsage()).isLessThan(string.length() / 10L * 13);
    }

    @Test
    void aStreamKeepsCountOfWhatItsGroupsTake() {
        StreamValue stream = new StreamValue();
        long empty = stream.memoryUsage();
        ConsumerGroup group = new ConsumerGroup(StreamId.MIN, 0);
        stream.addGroup(Bytes.of("g"), group);
        for (int i = 0; i < 10; i++) {
            ConsumerGroup.Member member = group.addMember(Bytes.of(i), 0, 0);
            group.assign(new ConsumerGroup.Pending(new StreamId(i % 7, 0), member, 0, 1));
        }
        group.acknowledge(new StreamId(3, 0));
        group.removeMember(group.members().lastEntry().getValue());

        assertThat(stream.memoryUsage()).isEqualTo(stream.copy().memoryUsage()).isGreaterThan(empty);
        stream.removeGroup(Bytes.of("g"));
        assertThat(stream.memoryUsage()).isEqualTo(empty);
    }
}
