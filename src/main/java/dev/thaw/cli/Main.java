package dev.thaw.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thaw.bytes.Bytes;
import dev.thaw.config.BackupDirectives;
import dev.thaw.config.ConfigFile;
import dev.thaw.config.Flags;
import dev.thaw.config.RedisConfigFile;
import dev.thaw.config.Settings;
import dev.thaw.config.SettingsException;
import dev.thaw.config.UnmetDirectives;
import dev.thaw.platform.Time;
import dev.thaw.server.Server;
import dev.thaw.server.actor.ServerException;
import dev.thaw.snapshot.Progress;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.slf4j.LoggerFactory;

/** The entry point. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        System.exit(run(Invocation.of(List.of(arguments))));
    }

    private static int run(Invocation invocation) {
        if (invocation instanceof Invocation.RunTool tool) {
            // A tool says all that matters itself. The log of an engine that replays an AOF would land among its data.
            System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
            System.setProperty("slf4j.internal.verbosity", "WARN");
            PrintStream err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
            return new ToolRunner(System.in, new FileOutputStream(FileDescriptor.out), err, Clock.systemUTC())
                    .run(tool.arguments());
        }
        if (invocation instanceof Invocation.Print page) {
            System.out.print(page.text());
            return 0;
        }
        if (invocation instanceof Invocation.Refuse refusal) {
            System.err.println(refusal.sentence());
            return ToolRunner.USAGE;
        }
        try {
            Server.prepare();
            serve(settingsFrom(((Invocation.Serve) invocation).arguments()));
            return 0;
        } catch (SettingsException | ServerException failure) {
            System.err.println(failure.getMessage());
            return 1;
        }
    }

    static Settings settingsFrom(List<String> arguments) throws SettingsException {
        boolean startsWithWord = !arguments.isEmpty() && !arguments.get(0).startsWith("-");
        List<String> rest = arguments.subList(startsWithWord ? 1 : 0, arguments.size());
        boolean opens = arguments.indexOf(OpenCommand.NAME) == 0;
        Settings settings = new Settings();
        if (startsWithWord && !opens) {
            if (!new File(arguments.get(0)).exists()) {
                throw new SettingsException(Bytes.of(arguments.get(0))
                        + " is neither a command nor a configuration file; --help lists the commands.");
            }
            MistakenBackup.refuse(Path.of(arguments.get(0)));
            RedisConfigFile.applyTo(settings, Path.of(arguments.get(0)));
        }
        Flags flags = new Flags(opens ? OpenCommand.toFlags(rest, settings) : rest);
        Optional<Path> file =
                flags.configFile().or(() -> settings.redisConf().isPresent() ? Optional.empty() : shippedConfigFile());
        if (file.isPresent()) {
            MistakenBackup.refuse(file.get());
            ConfigFile.applyTo(settings, file.get());
        }
        flags.applyTo(settings);
        return settings;
    }

    private static Optional<Path> shippedConfigFile() {
        return Optional.ofNullable(System.getProperty("thaw.home"))
                .map(home -> Path.of(home, "conf", "application.conf"))
                .filter(Files::exists);
    }

    private static void serve(Settings settings) throws ServerException, SettingsException {
        boolean readsOnlyBackup = !settings.opened().isEmpty() || settings.wasGiven(BackupDirectives.RESTORE);
        CompletableFuture<Server> started = new CompletableFuture<>();
        Signals.onStop(() -> {
            if (!started.isDone() && readsOnlyBackup) {
                System.exit(0); // Unpacking or replaying it may take long, and nothing has been written.
            }
            started.join().requestStop();
        });
        ServerLog.install(settings);
        UnmetDirectives.warningsFor(settings).forEach(LoggerFactory.getLogger(Main.class)::warn);
        Progress progress = Terminal.OUT ? new ProgressBar(System.out) : new ProgressLog();
        try (Server server = Server.start(settings, Time.system(), progress)) {
            started.complete(server);
            server.awaitStop();
        }
    }
}
