/** Thaw in JUnit Jupiter tests, through {@link dev.thaw.junit.WithThaw}. */
@NullMarked
package dev.thaw.junit;

import org.jspecify.annotations.NullMarked;
