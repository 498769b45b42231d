package dev.thaw;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Whatever a release has offered in {@code dev.thaw} and {@code dev.thaw.junit} is still on offer, in the same form. */
class PublicApiTest {
    private static final Path RELEASED = Path.of("src/test/api/44836b1.txt");

    @Test
    void nothingThatWasReleasedIsGoneOrChanged() throws IOException {
        assertThat(signature()).containsAll(Files.readAllLines(RELEASED));
    }

    @Test
    void noProgramMustSupplyMoreThanItDid() throws IOException {
        assertThat(signature())
                .filteredOn(line -> line.contains("abstract ") && line.endsWith(")"))
                .isSubsetOf(Files.readAllLines(RELEASED));
    }

    /** Prints the signature of the classes on the class path, to record a release's. */
    public static void main(String[] arguments) {
        signature().forEach(System.out::println);
    }

    private static List<String> signature() {
        return new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS).importPackages("dev.thaw").stream()
                        .filter(type -> type.getPackageName().matches("dev[.]thaw([.]junit)?"))
                        .map(JavaClass::reflect)
                        .filter(type -> Modifier.isPublic(type.getModifiers()))
                        .flatMap(PublicApiTest::linesOf)
                        .sorted()
                        .toList();
    }

    private static Stream<String> linesOf(Class<?> type) {
        Stream<String> supertypes = Stream.concat(
                        Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .map(parent -> "is a " + parent.getTypeName());
        Stream<String> markers = Stream.of(type.getAnnotations())
                .filter(marker -> marker.annotationType().getName().startsWith("java.lang."))
                .map(marker -> "has " + marker);
        Stream<String> methods = Stream.of(type.getDeclaredMethods())
                .filter(method -> Modifier.isPublic(method.getModifiers()) && !method.isSynthetic())
                .map(method -> method.toGenericString()
                        + (method.getDefaultValue() == null
                                ? ""
                                : " default " + Arrays.deepToString(new Object[] {method.getDefaultValue()})));
        return Stream.of(
                        Stream.of(type.toGenericString()),
                        Stream.concat(supertypes, markers).map(fact -> type.getName() + " " + fact),
                        Stream.of(type.getConstructors()).map(Constructor::toGenericString),
                        Stream.of(type.getFields()).map(Field::toGenericString),
                        methods)
                .flatMap(lines -> lines);
    }
}
