/**
 * Redis 8's vector sets, for reading only. Begin with {@link dev.thaw.module.vectorset.VectorSetType}. A search scans
 * every element; the graph is kept only to answer VLINKS and to be handed back to Redis.
 */
package dev.thaw.module.vectorset;
