/**
 * The values and the state of Lua 5.1. Begin with {@link dev.thaw.lua.Lua}. A value is {@link dev.thaw.lua.Nil#NIL}, a
 * Boolean, a Double, a String with one byte to each char, a table or a function. Nothing here knows Redis.
 */
@NullMarked
package dev.thaw.lua;

import org.jspecify.annotations.NullMarked;
