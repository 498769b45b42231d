package dev.thaw.module.timeseries;

/** A value at a time, which is in Unix milliseconds and never negative. */
record Sample(long time, double value) {}
