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
}
