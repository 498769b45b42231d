package dev.thaw.bytes;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HashSlotTest {
    // As CLUSTER KEYSLOT answers.
    @ParameterizedTest(name = "{0} is in slot {1}")
    @CsvSource({"'', 0", "123456789, 12739", "foo, 12182", "bar, 5061"})
    void aSlotIsTheChecksumOfTheKey(String key, int slot) {
        assertThat(HashSlot.of(Bytes.of(key))).isEqualTo(slot);
    }

    @ParameterizedTest(name = "{0} goes with {1}")
    @CsvSource({"{cart}:1, cart", "a{b}{c}, b", "a{{b}}c, {b", "}{b}, b"})
    void onlyTheFirstTagCounts(String key, String tag) {
        assertThat(HashSlot.of(Bytes.of(key))).isEqualTo(HashSlot.of(Bytes.of(tag)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}{b}", "a{b", "{}"})
    void anEmptyOrOpenTagIsNone(String key) {
        assertThat(HashSlot.of(Bytes.of(key))).isNotIn(HashSlot.of(Bytes.of("b")), HashSlot.of(Bytes.EMPTY));
    }
}
