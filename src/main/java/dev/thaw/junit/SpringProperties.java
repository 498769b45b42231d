package dev.thaw.junit;

import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.StandardEnvironment;

/**
 * Spring Boot's Redis properties for a {@link Fixture}. They override the application's and the environment's, and yield
 * to the test's own. That is decided at each look-up, since a test may add properties while its context starts.
 */
final class SpringProperties extends EnumerablePropertySource<Map<String, Object>> {
    private static final String REDIS = "spring.data.redis.";
    private static final String BUNDLE = "spring.ssl.bundle.pem.thaw.";
    private static final List<String> ADDRESSES =
            List.of("port", "url", "sentinel.nodes", "sentinel.nodes[0]", "cluster.nodes", "cluster.nodes[0]");

    private final MutablePropertySources all;

    SpringProperties(Fixture fixture, MutablePropertySources all) {
        super("thaw", valuesFor(fixture));
        this.all = all;
    }

    /** False if the test names a server of its own, whose password and the like may well come from the application. */
    boolean apply() {
        return ADDRESSES.stream().allMatch(name -> ofTest(REDIS + name).isEmpty())
                && ofTest(REDIS + "host")
                        .map(host -> host.matches("localhost|127[.]0[.]0[.]1"))
                        .orElse(true);
    }

    /** Whether any of these properties lies in a group, such as {@code cluster}. */
    boolean needs(String group) {
        return source.keySet().stream().anyMatch(name -> name.startsWith(REDIS + group + "."));
    }

    @Override
    public String[] getPropertyNames() {
        return source.keySet().toArray(String[]::new);
    }

    @Override
    public @Nullable Object getProperty(String name) {
        return source.containsKey(name) && apply() && ofTest(name).isEmpty() ? source.get(name) : null;
    }

    // A test's sources rank above the environment variables, and the application's files below. Boot's
    // configurationProperties is a view of all sources, this one included.
    private Optional<String> ofTest(String name) {
        return all.stream()
                .takeWhile(
                        other -> !other.getName().equals(StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME))
                .filter(other ->
                        !(other instanceof SpringProperties) && !other.getName().equals("configurationProperties"))
                .flatMap(other -> Stream.ofNullable(other.getProperty(name)))
                .map(Object::toString)
                .findFirst();
    }

    private static Map<String, Object> valuesFor(Fixture fixture) {
        URI uri = fixture.uri();
        String[] login = Objects.requireNonNullElse(uri.getUserInfo(), ":").split(":", 2);
        boolean usesTls = uri.getScheme().equals("rediss");
        Map<String, Object> values = new HashMap<>();
        values.put(REDIS + "url", uri.toString());
        values.put(REDIS + "host", uri.getHost());
        values.put(REDIS + "port", uri.getPort());
        values.put(REDIS + "username", login[0]);
        values.put(REDIS + "password", login[1]);
        values.put(REDIS + "ssl.enabled", usesTls);
        values.put(REDIS + "ssl.bundle", usesTls ? "thaw" : "");
        if (!fixture.clusterNodes().isEmpty()) {
            values.put(REDIS + "cluster.nodes", String.join(",", fixture.clusterNodes()));
        }
        if (usesTls) {
            String side = fixture.file("tls-client-cert-file").isPresent() ? "tls-client-" : "tls-";
            values.put(BUNDLE + "truststore.certificate", locationOf(fixture, "tls-cert-file"));
            values.put(BUNDLE + "keystore.certificate", locationOf(fixture, side + "cert-file"));
            values.put(BUNDLE + "keystore.private-key", locationOf(fixture, side + "key-file"));
        }
        return values;
    }

    private static String locationOf(Fixture fixture, String setting) {
        return fixture.file(setting).orElseThrow().toUri().toString();
    }
}
