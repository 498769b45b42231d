package dev.thaw.family.admin.server;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.ADMIN;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.NOSCRIPT;
import static dev.thaw.command.Flag.STALE;
import static dev.thaw.engine.ServerCall.onServer;
import static java.util.Objects.requireNonNull;

import dev.thaw.acl.User;
import dev.thaw.acl.Users;
import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Glob;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.command.Redaction;
import dev.thaw.config.Directives;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.RedisConfigFile;
import dev.thaw.config.Setting;
import dev.thaw.config.Settings;
import dev.thaw.config.SettingsException;
import dev.thaw.engine.ServerCall;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** CONFIG. */
public final class ConfigCommands {
    public static final Family FAMILY = Family.of(
            Group.SERVER,
            command("CONFIG")
                    .summary("Reads and changes settings.")
                    .subcommands(
                            subcommand("GET", "parameter [parameter ...]", -3)
                                    .summary("Gives the settings whose names match patterns.")
                                    .handler(onServer(ConfigCommands::get)),
                            subcommand("SET", "parameter value [parameter value ...]", -4)
                                    .redacts(Directives.SECRET.stream()
                                            .map(secret -> Redaction.after(secret.name(), 1))
                                            .reduce(Redaction.NONE, Redaction::and))
                                    .summary("Changes settings, all of them or none.")
                                    .handler(onServer(ConfigCommands::set)),
                            subcommand("REWRITE", "", 2)
                                    .summary("Brings the redis.conf that the server started from up to date.")
                                    .handler(onServer(ConfigCommands::rewrite)),
                            subcommand("RESETSTAT", "", 2)
                                    .summary("Sets the figures of INFO back to zero.")
                                    .handler(onServer(ConfigCommands::resetStatistics))));

    private ConfigCommands() {}

    private static CommandBuilder subcommand(String name, String syntax, int arity) {
        return command(name, syntax).arity(arity).flags(ADMIN, NOSCRIPT, LOADING, STALE);
    }

    private static void get(ServerCall call) {
        Map<String, String> found = new LinkedHashMap<>();
        for (Bytes word : call.args().rest()) {
            Glob pattern = Glob.of(word.toLowerCase());
            for (Setting<?> setting : Directives.ALL) {
                setting.names().stream()
                        .filter(name -> pattern.matches(Bytes.of(name)))
                        .forEach(name -> found.put(
                                word.is(name) ? word.latin1() : name,
                                call.server().settings().text(setting)));
            }
        }
        call.reply().map(found.size());
        found.forEach((name, value) -> call.reply().bulk(name).bulk(Bytes.of(value)));
    }

    private static void set(ServerCall call) {
        Arguments args = call.args();
        checkSyntax(args.remaining() % 2 == 0);
        Map<Setting<?>, String> changes = new LinkedHashMap<>();
        while (args.hasNext()) {
            String name = args.next().latin1();
            Setting<?> setting = Directives.named(name)
                    .orElseThrow(() -> CommandException.of(
                            "Unknown option or number of arguments for CONFIG SET - '" + name + "'"));
            // Tools that write back all that CONFIG GET gave them change nothing, and are not refused.
            if (!args.peek().text().equals(call.server().settings().text(setting))) {
                checkMayChange(call, setting, name);
            }
            if (!args.peek().isUtf8()) {
                throw failure(name, "argument must be UTF-8");
            }
            if (changes.put(setting, args.next().text()) != null) {
                throw failure(name, "duplicate parameter");
            }
        }
        Settings trial = call.server().settings().copy();
        changes.forEach((setting, text) -> tryOut(trial, setting, text));
        if (trial.get(Directives.APPENDONLY).equals(call.setting(Directives.APPENDONLY))) {
            call.server().settings().adopt(trial);
        } else {
            adoptAndSwitchAof(call, trial);
        }
        if (changes.containsKey(NetworkDirectives.REQUIREPASS)) {
            call.server().acl().users().applyRequiredPassword();
        }
        call.server().applySettings();
        call.reply().ok();
    }

    /** The AOF is opened under all of the new settings, dir among them. If it cannot be, none of them stays. */
    private static void adoptAndSwitchAof(ServerCall call, Settings trial) {
        check(!call.server().loadStatus().loading(), "the append-only log cannot be switched during a load");
        Settings before = call.server().settings().copy();
        try {
            call.server().settings().adopt(trial);
            call.server().persistence().applySettings(call.nested());
        } catch (CommandException refusal) {
            call.server().settings().adopt(before);
            call.server().persistence().applySettings(call.nested());
            throw failure("appendonly", refusal.reason());
        }
    }

    private static void checkMayChange(ServerCall call, Setting<?> setting, String name) {
        if (setting.change() == Setting.Change.AT_START) {
            throw failure(name, "can't set immutable config");
        }
        if (setting.change() == Setting.Change.PROTECTED
                && !call.setting(Directives.ENABLE_PROTECTED_CONFIGS)
                        .allows(call.client().connection().remote())) {
            throw failure(name, "can't set protected config");
        }
    }

    private static void tryOut(Settings trial, Setting<?> setting, String text) {
        try {
            trial.set(setting, text);
        } catch (IllegalArgumentException invalid) {
            throw failure(setting.name(), requireNonNull(invalid.getMessage()));
        }
        if (setting.equals(Directives.DIR) && !Files.isDirectory(Path.of(text))) {
            throw failure(setting.name(), "No such file or directory");
        }
        long allowed = trial.descriptorLimit().maxclients();
        if (trial.get(NetworkDirectives.MAXCLIENTS) > allowed) {
            throw failure(
                    setting.name(),
                    "The operating system is not able to handle the specified number of clients, try with " + allowed);
        }
        trial.conflict().ifPresent(conflict -> {
            throw failure(setting.name(), conflict);
        });
    }

    private static CommandException failure(String name, String reason) {
        return CommandException.of("CONFIG SET failed (possibly related to argument '" + name + "') - " + reason);
    }

    private static void resetStatistics(ServerCall call) {
        call.server().statistics().reset();
        call.server().keyspace().statistics().reset();
        call.reply().ok();
    }

    private static void rewrite(ServerCall call) {
        Settings settings = call.server().settings();
        Path file = settings.redisConf()
                .orElseThrow(() -> CommandException.of("The server is running without a config file"));
        Users users = call.server().acl().users();
        // A line for a default user that is as the settings make it would override any later requirepass.
        String implied = new Users(settings.copy(), call.server().commands())
                .defaultUser()
                .describe();
        List<String> lines = settings.file(NetworkDirectives.ACLFILE).isPresent()
                ? List.of()
                : users.all().stream()
                        .map(User::describe)
                        .filter(line -> !line.equals(implied))
                        .toList();
        try {
            call.server().persistence().replaceFile(file, Bytes.of(RedisConfigFile.rewritten(settings, file, lines)));
        } catch (SettingsException unreadable) {
            throw CommandException.of("Rewriting config file: " + unreadable.getMessage());
        }
        call.reply().ok();
    }
}
