package dev.thaw;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.thaw.engine.ServerCall;
import dev.thaw.engine.ServerState;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** Below {@code dev.thaw}, whose own place is the empty name. Two dots take in the subpackages. */
    private static final List<String> ORDER = List.of(
            "memory",
            "bytes",
            "packed",
            "value",
            "resp",
            "lua..",
            "config",
            "platform",
            "rdb..",
            "jsonl",
            "snapshot.spoilt",
            "snapshot",
            "inplace",
            "keyspace",
            "command",
            "module..",
            "stats",
            "acl",
            "propagation",
            "client",
            "client.events",
            "scripting",
            "persistence",
            "replication",
            "cluster.map",
            "cluster.control",
            "cluster.node",
            "family.data..",
            "engine",
            "family.admin..",
            "family",
            "backup",
            "server.actor",
            "server.net",
            "server.replica",
            "server.cluster",
            "server",
            "embedded",
            "tools",
            "",
            "junit",
            "cli");

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.thaw");

    @Test
    void everyPackageHasItsPlaceInTheOrder() {
        classes().should().resideInAnyPackage(packages(0, ORDER.size())).check(PRODUCT);
        assertThat(packages(0, ORDER.size())).allMatch(name -> PRODUCT.containPackage(name.replace("..", "")));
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
                .resideInAnyPackage(packages(0, ORDER.indexOf("server.actor")))
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.pekko..")
                .check(PRODUCT);
    }

    @Test
    void dataCommandsUseNoneOfTheServices() {
        noClasses()
                .that()
                .resideInAPackage("dev.thaw.family.data..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages(ORDER.indexOf("command") + 1, ORDER.indexOf("family.data..")))
                .check(PRODUCT);
    }

    @Test
    void onlyTheEngineAndTheCommandsThatManageItSeeTheWholeServer() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.thaw.engine", "dev.thaw.family.admin..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(ServerState.class, ServerCall.class)
                .check(PRODUCT);
    }

    @Test
    void theToolsNeedNoActors() {
        noClasses()
                .that()
                .resideInAPackage("dev.thaw.tools")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.thaw.server..", "org.apache.pekko..")
                .check(PRODUCT);
    }

    @Test
    void socketsAppearOnlyFromTheServerOnButForMigrate() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(0, ORDER.indexOf("server.actor")))
                .and()
                .doNotHaveSimpleName("MigrateConnection")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Socket.class, ServerSocket.class, SocketChannel.class, ServerSocketChannel.class)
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
                .map(name -> name.isEmpty() ? "dev.thaw" : "dev.thaw." + name)
                .toArray(String[]::new);
    }
}
