package dev.thaw.junit;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The servers of Spring tests. Spring caches a context for the whole JVM, and shows it nothing of JUnit's, so this is
 * where the two meet. Equal annotations share a server, which stops once no test class and no context is using it.
 */
final class SpringFixtures {
    /** @param owner the test class, if the server is to keep what that class seeds */
    record Key(WithThaw wanted, Optional<Class<?>> owner) {
        static Key of(WithThaw wanted, Class<?> annotated) {
            return new Key(wanted, wanted.keepBeforeAll() ? Optional.of(annotated) : Optional.empty());
        }
    }

    private record Use(Fixture fixture, int users) {}

    private static final Map<Key, Use> IN_USE = new HashMap<>();

    private SpringFixtures() {}

    static synchronized Fixture acquire(Key key) {
        Use earlier = IN_USE.get(key);
        Use use = earlier == null
                ? new Use(new Fixture(key.wanted()), 1)
                : new Use(earlier.fixture(), earlier.users() + 1);
        IN_USE.put(key, use);
        return use.fixture();
    }

    static synchronized void release(Key key) {
        Use use = requireNonNull(IN_USE.remove(key));
        if (use.users() > 1) {
            IN_USE.put(key, new Use(use.fixture(), use.users() - 1));
        } else {
            use.fixture().close();
        }
    }
}
