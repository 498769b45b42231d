package dev.thaw.module.timeseries;

import dev.thaw.command.CommandException;

/** Errors as RedisTimeSeries words them. */
final class Errors {
    private Errors() {}

    static CommandException of(String text) {
        return CommandException.of("TSDB: " + text);
    }

    static void check(boolean condition, String text) {
        if (!condition) {
            throw of(text);
        }
    }

    static void checkData(boolean condition, String text) {
        if (!condition) {
            throw of(text).causedByData();
        }
    }
}
