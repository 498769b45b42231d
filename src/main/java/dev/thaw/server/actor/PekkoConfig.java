package dev.thaw.server.actor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.impl.ConfigImpl;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.pekko.actor.BootstrapSetup;
import org.apache.pekko.actor.setup.ActorSystemSetup;

/**
 * The configuration of an actor system of Thaw's own: one resource over Pekko's reference. It leaves out
 * application.conf, which belongs to an embedding application. In thaw-embedded, whose Pekko is relocated, it also
 * leaves out that application's reference.conf files and system properties.
 */
public final class PekkoConfig {
    private static final String RELOCATED = "dev.thaw.shaded.";
    private static final boolean IS_RELOCATED = Config.class.getName().startsWith(RELOCATED);
    private static final Pattern CLASS_NAME =
            Pattern.compile("(?<![\\w.])(org[.]apache[.]pekko|com[.]typesafe|scala)[.]");
    private static final Pattern CLUSTER_JAR =
            Pattern.compile("/pekko-(cluster|remote|distributed-data|coordination)[^/]*[.]jar");

    private final ClassLoader loader;
    private final Config config;

    private PekkoConfig(Class<?> owner, String resource, ClassLoader loader) {
        this.loader = loader;
        Config own = IS_RELOCATED ? parseRelocated(owner, resource) : ConfigFactory.parseResources(owner, resource);
        this.config = own.withFallback(IS_RELOCATED ? Relocated.REFERENCE : ConfigFactory.defaultReference(loader))
                .resolve();
    }

    /** Spares a server the parsing of the cluster modules' reference, which is most of the whole. */
    static PekkoConfig withoutCluster(Class<?> owner, String resource) {
        return new PekkoConfig(
                owner,
                resource,
                IS_RELOCATED
                        ? Relocated.LOADER
                        : new FilteringLoader(
                                url -> !CLUSTER_JAR.matcher(url.toString()).find()));
    }

    public static PekkoConfig withCluster(Class<?> owner, String resource) {
        return new PekkoConfig(owner, resource, IS_RELOCATED ? Relocated.LOADER : new FilteringLoader(url -> true));
    }

    public Config get() {
        return config;
    }

    /** The setup of a system with this configuration, which is derived from {@link #get}. */
    public ActorSystemSetup setupWith(Config derived) {
        if (IS_RELOCATED) {
            // Pekko validates its configuration against the default reference, which takes in the system properties.
            // Filling the cache of this private copy of the library is the only way to keep those out.
            ConfigImpl.computeCachedConfig(loader, "defaultReference", () -> Relocated.REFERENCE);
        }
        return ActorSystemSetup.create(BootstrapSetup.create(derived).withClassloader(loader));
    }

    private static Config parseRelocated(Class<?> owner, String resource) {
        try (InputStream in = requireNonNull(owner.getResourceAsStream(resource))) {
            String text = new String(in.readAllBytes(), UTF_8).replace("include \"version\"", "");
            return ConfigFactory.parseString(CLASS_NAME.matcher(text).replaceAll(RELOCATED + "$0"));
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    // The build joins the modules' reference.conf files under this name, but leaves the class names in them as they
    // were.
    private static final class Relocated {
        static final ClassLoader LOADER = new FilteringLoader(url -> false);
        static final Config REFERENCE = parseRelocated(PekkoConfig.class, "/dev/thaw/shaded/pekko-reference.conf")
                .withValue("pekko.version", ConfigValueFactory.fromAnyRef(org.apache.pekko.Version.current()))
                .resolve();
    }

    /** Hides resources from the searches by which Pekko finds reference.conf files and its modules' manifests. */
    private static final class FilteringLoader extends ClassLoader {
        private final Predicate<URL> shows;

        FilteringLoader(Predicate<URL> shows) {
            super(PekkoConfig.class.getClassLoader());
            this.shows = shows;
        }

        @Override
        public Enumeration<URL> getResources(String name) throws IOException {
            return Collections.enumeration(Collections.list(super.getResources(name)).stream()
                    .filter(shows)
                    .toList());
        }
    }
}
