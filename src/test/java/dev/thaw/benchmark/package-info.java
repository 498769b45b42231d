/** Measures Thaw beside Redis and Valkey. It is no test: docs/performance.md gives the command that runs it. */
@NullMarked
package dev.thaw.benchmark;

import org.jspecify.annotations.NullMarked;
