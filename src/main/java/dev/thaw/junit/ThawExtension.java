package dev.thaw.junit;

import dev.thaw.Thaw;
import dev.thaw.ThawCluster;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.platform.commons.support.AnnotationSupport;

/** What {@link WithThaw} does. JUnit closes each server along with the context that stores it. */
final class ThawExtension implements BeforeEachCallback, ParameterResolver {
    private static final ExtensionContext.Namespace NAMESPACE = ExtensionContext.Namespace.create(ThawExtension.class);
    private static final String SPRING_EXTENSION = "org.springframework.test.context.junit.jupiter.SpringExtension";

    /** JUnit closes an {@link AutoCloseable} from 5.13 on, and before that only its own kind. */
    @SuppressWarnings("deprecation")
    private record Held(Fixture fixture, AtomicBoolean isFresh, Runnable release)
            implements AutoCloseable, ExtensionContext.Store.CloseableResource {
        Held(Fixture fixture, Runnable release) {
            this(fixture, new AtomicBoolean(true), release);
        }

        @Override
        public void close() {
            release.run();
        }
    }

    // JUnit before 5.12 has no such scope, and never calls this.
    @Override
    public ExtensionContextScope getTestInstantiationExtensionContextScope(ExtensionContext root) {
        return ExtensionContextScope.TEST_METHOD;
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        if (ownerOf(context).equals(context)) {
            return;
        }
        Held held = heldFor(context);
        Fixture fixture = held.fixture();
        fixture.turn().lock();
        context.getStore(NAMESPACE).put(context.getUniqueId(), new Held(fixture, fixture.turn()::unlock));
        if (held.isFresh().getAndSet(false) && wantedBy(context).keepBeforeAll()) {
            fixture.checkpoint();
        }
        fixture.reset();
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return List.of(Thaw.class, ThawCluster.class)
                .contains(parameter.getParameter().getType());
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        Class<?> offered = wantedBy(context).cluster() == 0 ? Thaw.class : ThawCluster.class;
        if (parameter.getParameter().getType() != offered) {
            throw new ExtensionConfigurationException("This @WithThaw gives a " + offered.getSimpleName()
                    + "; change the parameter's type, or the attribute cluster.");
        }
        return heldFor(context).fixture().subject();
    }

    // The key is the owner's id, since a store also shows what those of its ancestors hold.
    private static Held heldFor(ExtensionContext context) {
        ExtensionContext owner = ownerOf(context);
        ExtensionContext.Store store = owner.getStore(NAMESPACE);
        synchronized (owner) {
            Held held = store.get(owner.getUniqueId(), Held.class);
            if (held == null) {
                held = start(context);
                store.put(owner.getUniqueId(), held);
            }
            return held;
        }
    }

    private static Held start(ExtensionContext context) {
        if (!isForSpring(context)) {
            Fixture own = new Fixture(wantedBy(context));
            return new Held(own, own::close);
        }
        SpringFixtures.Key key =
                SpringFixtures.Key.of(wantedBy(context), annotatedFrom(context).getRequiredTestClass());
        Fixture shared = SpringFixtures.acquire(key);
        return new Held(shared, () -> {
            try {
                shared.handOver();
            } finally {
                SpringFixtures.release(key);
            }
        });
    }

    private static ExtensionContext ownerOf(ExtensionContext context) {
        boolean getsItsOwn = context.getExecutionMode() == ExecutionMode.CONCURRENT
                && !wantedBy(context).keepBeforeAll()
                && wantedBy(context).cluster() == 0
                && !isForSpring(context);
        return getsItsOwn ? context : annotatedFrom(context);
    }

    /** Whether the annotation is on a class, and Spring runs that, one around it or one nested in it. */
    private static boolean isForSpring(ExtensionContext context) {
        ExtensionContext annotated = annotatedFrom(context);
        Class<?> type = annotated.getRequiredTestClass();
        return annotated.getTestMethod().isEmpty()
                && Stream.concat(
                                Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getEnclosingClass),
                                Stream.of(type.getDeclaredClasses()))
                        .flatMap(level -> AnnotationSupport.findRepeatableAnnotations(level, ExtendWith.class).stream())
                        .flatMap(extensions -> Stream.of(extensions.value()))
                        .anyMatch(extension -> extension.getName().equals(SPRING_EXTENSION));
    }

    private static WithThaw wantedBy(ExtensionContext context) {
        return annotationOf(annotatedFrom(context)).orElseThrow();
    }

    private static ExtensionContext annotatedFrom(ExtensionContext context) {
        return annotationOf(context).isPresent()
                ? context
                : annotatedFrom(context.getParent().orElseThrow());
    }

    private static Optional<WithThaw> annotationOf(ExtensionContext context) {
        return AnnotationSupport.findAnnotation(context.getElement(), WithThaw.class);
    }
}
