/**
 * Redis 8.8's sparse arrays and the {@code AR*} commands. Begin with {@link dev.thaw.module.array.ArrayType}. An array
 * is a sorted map from unsigned indexes to strings, so a gap costs nothing, however wide.
 */
package dev.thaw.module.array;
