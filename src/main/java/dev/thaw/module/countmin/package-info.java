/** RedisBloom's count-min sketch and the CMS commands. Begin with {@link dev.thaw.module.countmin.CountMinType}. */
package dev.thaw.module.countmin;
