/**
 * RedisBloom's cuckoo filter and the CF commands. Begin with {@link dev.thaw.module.cuckoo.CuckooType}. Every
 * fingerprint must land in the slot that RedisBloom picks, since replicas and logs get the commands and not their effects.
 */
package dev.thaw.module.cuckoo;
