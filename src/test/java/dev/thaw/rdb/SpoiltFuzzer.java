package dev.thaw.rdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import java.util.Arrays;
import java.util.List;

/**
 * The Jazzer target of spoilt snapshots. Whatever the value, a repair restores it; and once the spoilt file is changed,
 * or a sound one zero-filled, no key comes that was not written.
 */
public final class SpoiltFuzzer {
    private static final int CHOICES = 3;
    // Change the signature, and the file is merely damaged, with its checksum ignored.
    private static final int SIGNATURE_SIZE = 100;

    private static final List<Spoiler> SPOILERS = List.of(Spoiler.values());

    private SpoiltFuzzer() {}

    /** Loads the classes, which under instrumentation can outlast the time allowed for one input. */
    public static void fuzzerInitialize() {
        for (byte choice = 0; choice < SPOILERS.size(); choice++) {
            fuzzerTestOneInput(new byte[] {choice, 30, 1});
        }
    }

    /** The first bytes pick the mishap, a place in the file, and a change to make there. The rest is the value. */
    public static void fuzzerTestOneInput(byte[] data) {
        if (data.length < CHOICES) {
            return;
        }
        Bytes choices = Bytes.wrap(data);
        byte[] sound = SpoiltFilesTest.opening()
                .stringKey("first", "x".repeat(SIGNATURE_SIZE))
                .key(0, "second")
                .string(Arrays.copyOfRange(data, CHOICES, data.length))
                .end()
                .bytes();
        List<String> keys = Reading.of(sound).keys();
        byte[] spoilt = SPOILERS.get(choices.at(0) % SPOILERS.size()).spoil(sound);
        assertThat(Reading.of(spoilt)).isEqualTo(new Reading(keys, ""));

        spoilt[Math.max(SIGNATURE_SIZE, spoilt.length - 1 - choices.at(1))] ^= data[2];
        assertThat(Reading.of(spoilt).keys()).isIn(keys, List.of());

        Arrays.fill(sound, Math.max(0, sound.length - choices.at(1)), sound.length, (byte) 0);
        assertThat(keys).containsAll(Reading.of(sound).keys());
    }
}
