/**
 * RedisBloom's t-digest and the TDIGEST commands that read it. Begin with {@link dev.thaw.module.tdigest.DigestType}.
 * The commands that write are refused.
 */
package dev.thaw.module.tdigest;
