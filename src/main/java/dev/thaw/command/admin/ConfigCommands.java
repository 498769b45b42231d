package dev.thaw.command.admin;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.ADMIN;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.NOSCRIPT;
import static dev.thaw.command.Flag.STALE;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Glob;
import dev.thaw.command.Call;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.config.Directives;
import dev.thaw.config.Setting;
import java.util.List;

/** CONFIG. */
public final class ConfigCommands {
    public static final Family FAMILY = Family.of(
            Group.SERVER,
            command("CONFIG")
                    .summary("Reads and changes settings.")
                    .subcommands(command("GET", "parameter [parameter ...]")
                            .arity(-3)
                            .flags(ADMIN, NOSCRIPT, LOADING, STALE)
                            .summary("Gives the settings whose names match patterns.")
                            .handler(ConfigCommands::get)));

    private ConfigCommands() {}

    private static void get(Call call) {
        List<Glob> patterns = call.args().rest().stream()
                .map(Bytes::toLowerCase)
                .map(Glob::of)
                .toList();
        List<Setting<?>> matching = Directives.ALL.stream()
                .filter(setting -> patterns.stream().anyMatch(pattern -> pattern.matches(Bytes.of(setting.name()))))
                .toList();
        call.reply().map(matching.size());
        matching.forEach(setting -> call.reply()
                .bulk(setting.name())
                .bulk(Bytes.of(call.server().settings().text(setting))));
    }
}
