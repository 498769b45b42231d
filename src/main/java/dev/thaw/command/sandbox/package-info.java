/**
 * The scripts and function libraries that a server holds, and the world that they run in. Begin with
 * {@link dev.thaw.command.sandbox.Scripts}. Commands are reached only through a {@link dev.thaw.command.sandbox.ScriptHost}.
 */
@NullMarked
package dev.thaw.command.sandbox;

import org.jspecify.annotations.NullMarked;
