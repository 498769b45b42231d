package dev.thaw;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String API = "";
    private static final List<String> ORDER = List.of(
            "memory",
            "bytes",
            "packed",
            "value",
            "resp",
            "lua",
            "config",
            "rdb",
            "keyspace",
            "command",
            "persistence",
            "server",
            "tools",
            API,
            "junit",
            "cli");

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.thaw");

    @Test
    void everyPackageHasItsPlaceInTheOrder() {
        assertThat(PRODUCT.stream()
                        .map(type -> (type.getPackageName() + ".").split("\\.", -1)[2])
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(ORDER);
    }

    @Test
    void aPackageUsesOnlyThoseBeforeIt() {
        for (int i = 1; i < ORDER.size(); i++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(0, i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(i, ORDER.size()))
                    .check(PRODUCT);
        }
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("dev.thaw.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void pekkoAppearsOnlyFromTheServerOn() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(0, ORDER.indexOf("server")))
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.pekko..")
                .check(PRODUCT);
    }

    @Test
    void noStaticFieldCanBeReassigned() {
        fields().that().areStatic().should().beFinal().check(PRODUCT);
    }

    @Test
    void everyPackageIntroducesItself() {
        assertThat(PRODUCT.stream().map(JavaClass::getPackageName).distinct())
                .allSatisfy(name -> assertThat(Path.of("src/main/java", name.replace('.', '/'), "package-info.java"))
                        .exists());
    }

    private static String[] packages(int from, int to) {
        return ORDER.subList(from, to).stream()
                .map(name -> name.equals(API) ? "dev.thaw" : "dev.thaw." + name + "..")
                .toArray(String[]::new);
    }
}
