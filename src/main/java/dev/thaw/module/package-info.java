/**
 * What the types of Redis 8's modules share. Each type is a subpackage with its value, its codec and its commands, and
 * a {@link dev.thaw.module.ModuleType} that {@code dev.thaw.family.Modules} lists. Values are loaded opaque, and decoded
 * when a command of their type first asks for them.
 */
package dev.thaw.module;
