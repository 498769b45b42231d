/**
 * What RedisBloom's five types share: how their commands are declared and read, their size limit, and the chunks of
 * SCANDUMP and LOADCHUNK. It depends on none of them.
 */
package dev.thaw.module.sketch;
