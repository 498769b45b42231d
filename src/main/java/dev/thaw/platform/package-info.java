/**
 * What the JVM and the operating system provide: the disk, atomic files, threads, time and the version. Tests replace
 * {@link dev.thaw.platform.Disk} and {@link dev.thaw.platform.Time}.
 */
@NullMarked
package dev.thaw.platform;

import org.jspecify.annotations.NullMarked;
