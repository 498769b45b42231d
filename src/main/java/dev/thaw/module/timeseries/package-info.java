/**
 * RedisTimeSeries's values and its {@code TS.*} commands. Begin with {@link TimeSeriesType}. Samples are held in plain
 * arrays, and are cut into chunks and compressed only when a series is encoded. Depends on no other module type.
 */
package dev.thaw.module.timeseries;
