package dev.thaw.junit;

import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.platform.commons.support.AnnotationSupport;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.PropertyAccessorFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.DefaultSingletonBeanRegistry;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.MergedContextConfiguration;

/** Points the Spring context of a class that has {@link WithThaw} at its server. Spring finds this in spring.factories. */
final class SpringConnector implements ContextCustomizerFactory {
    @Override
    public @Nullable ContextCustomizer createContextCustomizer(
            Class<?> testClass, List<ContextConfigurationAttributes> attributes) {
        for (Class<?> type = testClass;
                type != null;
                type = Modifier.isStatic(type.getModifiers()) ? null : type.getEnclosingClass()) {
            Optional<WithThaw> wanted = AnnotationSupport.findAnnotation(type, WithThaw.class);
            if (wanted.isPresent()) {
                return new Customizer(SpringFixtures.Key.of(wanted.get(), type));
            }
        }
        return null;
    }

    // Spring shares a cached context between classes whose customizers are equal.
    private record Customizer(SpringFixtures.Key key) implements ContextCustomizer {
        @Override
        public void customizeContext(ConfigurableApplicationContext context, MergedContextConfiguration unused) {
            Fixture fixture = SpringFixtures.acquire(key);
            // Beans are destroyed in reverse order, so the server outlives its clients.
            ((DefaultSingletonBeanRegistry) context.getBeanFactory())
                    .registerDisposableBean(SpringConnector.class.getName(), () -> SpringFixtures.release(key));
            SpringProperties properties =
                    new SpringProperties(fixture, context.getEnvironment().getPropertySources());
            context.getEnvironment().getPropertySources().addFirst(properties);
            context.getBeanFactory().addBeanPostProcessor(new OtherServersRemover(properties));
        }
    }

    /** Boot prefers a URL, Sentinels or a cluster to a host, and no property can unset those that the application has. */
    private record OtherServersRemover(SpringProperties properties) implements BeanPostProcessor {
        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            if (bean.getClass().getName().matches("org[.]springframework[.]boot[.].*[.](Data)?RedisProperties")
                    && properties.apply()) {
                BeanWrapper redis = PropertyAccessorFactory.forBeanPropertyAccess(bean);
                Stream.of("url", "sentinel", "cluster", "masterreplica")
                        .filter(part -> redis.isWritableProperty(part) && !properties.needs(part))
                        .forEach(part -> redis.setPropertyValue(part, null));
            }
            return bean;
        }
    }
}
