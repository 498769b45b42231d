/**
 * RedisBloom's top-k sketch and the TOPK commands that read it. Begin with {@link dev.thaw.module.topk.TopKType}. The
 * commands that write are refused.
 */
package dev.thaw.module.topk;
