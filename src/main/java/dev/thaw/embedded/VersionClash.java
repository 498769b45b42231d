package dev.thaw.embedded;

import java.util.List;
import java.util.Optional;

/**
 * Finds a library of which the application has another version than Thaw needs. It is asked only once something has
 * failed, since much of Thaw works with an older library too.
 */
public final class VersionClash {
    private static final String REMEDY = "; depend on dev.thaw:thaw-embedded, which brings its own.";

    /** @param className a class whose jar's manifest has the version */
    private record Library(String name, String className, int major, int leastMinor) {}

    private static final List<Library> LIBRARIES = List.of(
            new Library("Pekko", "org.apache.pekko.actor.ActorSystem", 1, 7),
            new Library("Pekko Typed", "org.apache.pekko.actor.typed.ActorSystem", 1, 7),
            new Library("Pekko Streams", "org.apache.pekko.stream.Materializer", 1, 7),
            new Library("Jackson", "com.fasterxml.jackson.core.JsonFactory", 2, 16));

    private VersionClash() {}

    /** One sentence on the clash that most likely caused a failure, if there is any. */
    public static Optional<String> behind(Throwable failure) {
        Optional<String> found = scalaClash()
                .or(() -> LIBRARIES.stream()
                        .flatMap(library -> clashOf(library).stream())
                        .findFirst());
        if (found.isEmpty() && failure instanceof LinkageError) {
            found = Optional.of("A library on the class path is not the version that Thaw needs (" + failure + ")");
        }
        return found.map(clash -> clash + REMEDY);
    }

    private static Optional<String> scalaClash() {
        boolean isOlder = find("scala.Option").isPresent()
                && find("scala.collection.IterableOnce").isEmpty();
        return isOlder
                ? Optional.of("Thaw needs Scala 2.13 or 3, but the class path has an older one")
                : Optional.empty();
    }

    private static Optional<String> clashOf(Library library) {
        return find(library.className())
                .map(found -> found.getPackage().getImplementationVersion())
                .filter(version -> version.matches(library.major() + "[.]\\d{1,4}[.].*"))
                .filter(version -> Integer.parseInt(version.split("[.]", -1)[1]) < library.leastMinor())
                .map(version -> "Thaw needs %s %d.%d or later, but the class path has %s"
                        .formatted(library.name(), library.major(), library.leastMinor(), version));
    }

    private static Optional<Class<?>> find(String className) {
        try {
            return Optional.of(Class.forName(className, false, VersionClash.class.getClassLoader()));
        } catch (ClassNotFoundException | LinkageError absent) {
            return Optional.empty();
        }
    }
}
