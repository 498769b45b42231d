/** What lies behind the Java API: calls with no socket, groups of servers in one JVM, and the wording of errors. */
@NullMarked
package dev.thaw.embedded;

import org.jspecify.annotations.NullMarked;
