package dev.thaw.junit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.Thaw;
import dev.thaw.testing.RespClient;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

class WithThawTest {
    @WithThaw(snapshot = "examples/shop.rdb", settings = "databases=2")
    abstract static class Counting {
        private final Thaw given;

        Counting(Thaw given) {
            this.given = given;
        }

        @RepeatedTest(8)
        void startsAfresh(Thaw thaw) {
            assertThat(thaw).isSameAs(given);
            try (RespClient client = new RespClient(thaw.port())) {
                IntStream.rangeClosed(1, 50).forEach(count -> client.expect("INCR n", ":" + count));
                client.expect("DBSIZE", ":19");
                assertThat(client.call("SELECT 2").type()).isEqualTo('-');
            }
        }
    }

    static class One extends Counting {
        One(Thaw given) {
            super(given);
        }
    }

    static class Other extends Counting {
        Other(Thaw given) {
            super(given);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"same_thread", "concurrent"})
    void testsNeverSeeEachOthersDataWhileClassesRunInParallel(String methods) {
        SummaryGeneratingListener outcome = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(
                                        DiscoverySelectors.selectClass(One.class),
                                        DiscoverySelectors.selectClass(Other.class))
                                .configurationParameter("junit.jupiter.execution.parallel.enabled", "true")
                                .configurationParameter(
                                        "junit.jupiter.execution.parallel.mode.classes.default", "concurrent")
                                .configurationParameter("junit.jupiter.execution.parallel.mode.default", methods)
                                .build(),
                        outcome);
        assertThat(outcome.getSummary().getFailures())
                .extracting(failure -> failure.getException().toString())
                .isEmpty();
        assertThat(outcome.getSummary().getTestsSucceededCount()).isEqualTo(16);
    }

    @Nested
    @WithThaw(keepBeforeAll = true, users = "ada on >secret ~* +@all")
    class Seeded {
        @BeforeAll
        static void seed(Thaw thaw) {
            thaw.call("SET", "n", 41);
        }

        @RepeatedTest(2)
        void eachTestStartsFromWhatWasSeeded(Thaw thaw) {
            try (RespClient client = new RespClient(thaw.port())) {
                client.expect("AUTH ada secret", "+OK");
                client.expect("INCR n", ":42");
            }
        }
    }
}
