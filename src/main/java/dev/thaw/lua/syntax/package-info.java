/** Turns Lua source into a tree. Begin with {@link dev.thaw.lua.syntax.Parser#parse}. Errors are worded as Lua 5.1's. */
@NullMarked
package dev.thaw.lua.syntax;

import org.jspecify.annotations.NullMarked;
