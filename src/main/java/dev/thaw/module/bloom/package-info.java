/**
 * RedisBloom's scalable Bloom filter and the BF commands. Begin with {@link dev.thaw.module.bloom.BloomType}. Sizes and
 * bits must come out as RedisBloom's do, since replicas and logs get the commands and not their effects.
 */
package dev.thaw.module.bloom;
