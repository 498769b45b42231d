package dev.thaw.config;

import static dev.thaw.config.Setting.Change.ANY_TIME;
import static dev.thaw.config.Setting.Change.AT_START;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The settings for starting from a backup, and for going back in time. */
public final class BackupDirectives {
    public static final Setting<String> RESTORE = new Setting<>(
            "restore",
            Syntax.of("PATH", Syntax.OPTIONAL_FILE.parser(), Syntax.OPTIONAL_FILE.printer()),
            "",
            AT_START,
            "Start from this backup, in any form, if dir holds no data. It is never written.");

    public static final Setting<Optional<Instant>> UNTIL = new Setting<>(
            "until",
            Syntax.of(
                    "WHEN",
                    text -> text.isEmpty() ? Optional.empty() : Optional.of(Moments.parse(text, "")),
                    value -> value.map(Instant::toString).orElse("")),
            "",
            AT_START,
            "With open or restore, replay the AOF only up to this time, by its timestamps.");

    public static final Setting<Long> BEFORE_COMMAND = new Setting<>(
            "before-command",
            Syntax.of(
                    "N",
                    text -> text.isEmpty() ? 0 : Syntax.parseLong(text, 1, Long.MAX_VALUE),
                    value -> value == 0 ? "" : value.toString()),
            "",
            AT_START,
            "With open or restore, stop the AOF before the command with this number.");

    public static final Setting<OnConflict> ON_CONFLICT = new Setting<>(
            "on-conflict",
            Syntax.choice(OnConflict.values()),
            "error",
            AT_START,
            "Which shard of a backup wins for a key that is in several.");

    public static final Setting<InPlace> IN_PLACE = new Setting<>(
            "in-place",
            Syntax.choice(InPlace.values()),
            "auto",
            AT_START,
            "Leave values in the snapshot's file until they are needed. With auto, open does so above 64 MB.");
    public static final Setting<Long> UNPACK_LIMIT = new Setting<>(
            "unpack-limit",
            Syntax.memory(0, Long.MAX_VALUE),
            "0",
            AT_START,
            "The most to unpack from archives and compressed AOFs. 0 is 200 times their size, and at least 1 GB.");

    public static final Setting<Boolean> AOF_TIMESTAMP_ENABLED = new Setting<>(
            "aof-timestamp-enabled",
            Syntax.YES_NO,
            "no",
            ANY_TIME,
            "Note in the AOF the second of each write, so that until can go back to it.");

    static final List<Setting<?>> ALL =
            List.of(RESTORE, UNTIL, BEFORE_COMMAND, ON_CONFLICT, IN_PLACE, UNPACK_LIMIT, AOF_TIMESTAMP_ENABLED);

    private BackupDirectives() {}
}
