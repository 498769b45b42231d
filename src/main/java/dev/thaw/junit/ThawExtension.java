package dev.thaw.junit;

import dev.thaw.Thaw;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.platform.commons.support.AnnotationSupport;

/** What {@link WithThaw} does. JUnit closes each server along with the context that stores it. */
final class ThawExtension implements BeforeEachCallback, ParameterResolver {
    private static final ExtensionContext.Namespace NAMESPACE = ExtensionContext.Namespace.create(ThawExtension.class);

    @Override
    public ExtensionContextScope getTestInstantiationExtensionContextScope(ExtensionContext root) {
        return ExtensionContextScope.TEST_METHOD;
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        if (!ownerOf(context).equals(context)) {
            serverOf(context).reset();
        }
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == Thaw.class;
    }

    @Override
    public Thaw resolveParameter(ParameterContext parameter, ExtensionContext context) {
        return serverOf(context);
    }

    // The key is the owner's id, since a store also shows what those of its ancestors hold.
    private static Thaw serverOf(ExtensionContext context) {
        ExtensionContext owner = ownerOf(context);
        ExtensionContext.Store store = owner.getStore(NAMESPACE);
        synchronized (owner) {
            Thaw server = store.get(owner.getUniqueId(), Thaw.class);
            if (server == null) {
                server = start(annotationOf(annotatedFrom(context)).orElseThrow());
                store.put(owner.getUniqueId(), server);
            }
            return server;
        }
    }

    private static ExtensionContext ownerOf(ExtensionContext context) {
        return context.getExecutionMode() == ExecutionMode.CONCURRENT ? context : annotatedFrom(context);
    }

    private static ExtensionContext annotatedFrom(ExtensionContext context) {
        return annotationOf(context).isPresent()
                ? context
                : annotatedFrom(context.getParent().orElseThrow());
    }

    private static Optional<WithThaw> annotationOf(ExtensionContext context) {
        return AnnotationSupport.findAnnotation(context.getElement(), WithThaw.class);
    }

    private static Thaw start(WithThaw wanted) {
        Thaw.Builder builder = Thaw.builder();
        String snapshot = wanted.snapshot();
        if (!snapshot.isEmpty()) {
            boolean isFile = Thread.currentThread().getContextClassLoader().getResource(snapshot) == null
                    && Files.exists(Path.of(snapshot));
            builder = isFile ? builder.snapshot(Path.of(snapshot)) : builder.snapshotResource(snapshot);
        }
        for (String setting : wanted.settings()) {
            String[] parts = setting.split("=", 2);
            if (parts.length < 2) {
                throw new ExtensionConfigurationException(
                        "The setting \"" + setting + "\" is not of the form name=value.");
            }
            builder.set(parts[0].strip(), parts[1].strip());
        }
        return builder.start();
    }
}
