package common;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Runs after all the other tests of a project. */
class NothingLeftBehindTest {
    @Test
    void noThreadOfThawIsAlive() throws InterruptedException {
        List<String> alive = new ArrayList<>();
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (thread.getName().startsWith("thaw")
                    || thread.getClass().getName().startsWith("dev.thaw")) {
                thread.join(5000);
                if (thread.isAlive()) {
                    alive.add(thread.getName());
                }
            }
        }
        assertEquals(List.of(), alive);
    }
}
