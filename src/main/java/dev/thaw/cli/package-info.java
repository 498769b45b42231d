/**
 * The command line: flags in, a log and an exit status out. Begin with {@link dev.thaw.cli.Main}. This is the only
 * package that configures logging, takes signals or ends the JVM.
 */
@NullMarked
package dev.thaw.cli;

import org.jspecify.annotations.NullMarked;
