package plain;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.thaw.Thaw;
import dev.thaw.ThawException;
import org.junit.jupiter.api.Test;

class VersionClashTest {
    @Test
    void aClashIsExplainedInOneSentence() {
        assertEquals(
                "Thaw needs Jackson 2.16 or later, but the class path has 2.13.5; depend on dev.thaw:thaw-embedded, which brings its own.",
                assertThrows(ThawException.class, Thaw.builder().snapshotResource("visits.jsonl")::start)
                        .getMessage());
    }

    @Test
    void whatNeedsNoJacksonStillWorks() {
        try (Thaw redis = Thaw.builder().start()) {
            assertEquals(1L, redis.call("INCR", "visits"));
        }
    }
}
