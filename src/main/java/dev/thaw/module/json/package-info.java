/**
 * JSON documents and the {@code JSON.*} commands, as RedisJSON 8.8 has them. A command selects nodes of a
 * {@link dev.thaw.module.json.Document} by a {@link dev.thaw.module.json.JsonPath}, and a write gathers all its changes
 * in an {@link dev.thaw.module.json.Update} before it makes any.
 */
package dev.thaw.module.json;
