package dev.thaw.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Starts a {@link dev.thaw.Thaw} and gives it to every parameter of that type. A class has one server, which is reset
 * before each test. A test that has this annotation itself, or that may run beside others of its class, gets its own.
 *
 * <p>On a class that Spring runs, it also points Spring Boot's Redis properties at the server, unless the test itself
 * names another. Classes with equal annotations then share a server, as they share a context, and take turns on it.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@ExtendWith(ThawExtension.class)
public @interface WithThaw {
    /** The snapshot to start from: a resource on the class path, or else a file. By default the server is empty. */
    String snapshot() default "";

    /** Settings, each as {@code name=value}. */
    String[] settings() default {};

    /** ACL users, each as its name and then its rules, such as {@code alice on >secret ~* +@all}. */
    String[] users() default {};

    /** Whether each test starts from what {@code @BeforeAll} has left. Tests that may run in parallel then take turns. */
    boolean keepBeforeAll() default false;

    /**
     * The number of primaries of a cluster to start in place of one server. Parameters are then of the type {@link
     * dev.thaw.ThawCluster}, and tests that may run in parallel take turns.
     */
    int cluster() default 0;

    /** How many replicas each primary of the {@link #cluster} has. */
    int replicas() default 0;
}
