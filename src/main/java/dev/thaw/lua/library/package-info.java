/**
 * The libraries that Redis gives to scripts. {@link dev.thaw.lua.library.StandardLibrary} opens them all. None can reach
 * a file, a process or a Java object.
 */
@NullMarked
package dev.thaw.lua.library;

import org.jspecify.annotations.NullMarked;
