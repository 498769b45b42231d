package dev.thaw.config;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;

/** Reads a moment as people write one: a date, an instant, or Unix seconds or milliseconds. With no zone it is UTC. */
public final class Moments {
    // A Unix time from here on is taken as milliseconds: as seconds this is the year 5138, and as milliseconds 1973.
    private static final long FIRST_MILLISECONDS = 100_000_000_000L;
    private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");

    private Moments() {}

    /** @param otherForms what else the setting takes, for the error */
    static Instant parse(String text, String otherForms) {
        try {
            Instant instant = parseInstant(text);
            if (instant.isBefore(Instant.EPOCH) || instant.isAfter(LATEST)) {
                throw new IllegalArgumentException("argument must lie between the years 1970 and 9999");
            }
            return instant;
        } catch (DateTimeException malformed) {
            throw new IllegalArgumentException(
                    "argument must be like 2024-05-31, 2024-05-31T14:00:00Z, Unix seconds or milliseconds" + otherForms,
                    malformed);
        }
    }

    private static Instant parseInstant(String text) {
        if (text.matches("\\d{8}")) {
            return parseDate(text.substring(0, 4) + "-" + text.substring(4, 6) + "-" + text.substring(6));
        }
        if (text.matches("\\d{1,18}")) {
            long number = Long.parseLong(text);
            return number < FIRST_MILLISECONDS ? Instant.ofEpochSecond(number) : Instant.ofEpochMilli(number);
        }
        return parseDate(text);
    }

    /** An ISO date, perhaps with a time after a {@code T} or a space. Throws {@link DateTimeException} for all else. */
    public static Instant parseDate(String text) {
        String iso = text.replace(' ', 'T') + (text.matches("\\d{4}-\\d\\d-\\d\\d") ? "T00:00" : "");
        if (iso.matches(".*:\\d\\d:[\\d.]+Z")) {
            return Instant.parse(iso); // This alone takes 24:00:00, a leap second, and the furthest years.
        }
        TemporalAccessor time = DateTimeFormatter.ISO_DATE_TIME.parseBest(iso, Instant::from, LocalDateTime::from);
        return time instanceof LocalDateTime local ? local.toInstant(ZoneOffset.UTC) : Instant.from(time);
    }
}
