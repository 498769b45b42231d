/**
 * The scripts and function libraries that a server holds, and the world that they run in. Begin with
 * {@link dev.thaw.scripting.Scripts}. Commands are reached only through a {@link dev.thaw.scripting.ScriptHost}.
 */
@NullMarked
package dev.thaw.scripting;

import org.jspecify.annotations.NullMarked;
