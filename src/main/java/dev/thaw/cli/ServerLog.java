package dev.thaw.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.LayoutBase;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import dev.thaw.config.Directives;
import dev.thaw.config.Settings;
import dev.thaw.config.SettingsException;
import dev.thaw.platform.Disk;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends the log to standard output, or to the logfile. It is set up in code, so that the jar brings no logback.xml to its users. */
final class ServerLog {
    private ServerLog() {}

    static void install(Settings settings) throws SettingsException {
        if (!(LoggerFactory.getILoggerFactory() instanceof LoggerContext context)) {
            return;
        }
        context.reset();
        LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
        Optional<Path> file = settings.file(Directives.LOGFILE);
        encoder.setLayout(new Line(settings, Terminal.OUT && file.isEmpty()));
        OutputStreamAppender<ILoggingEvent> console = new OutputStreamAppender<>();
        console.setContext(context);
        console.setEncoder(encoder);
        console.setOutputStream(file.isPresent() ? open(file.get()) : System.out);
        console.start();
        context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(console);
        context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.WARN);
        context.getLogger("dev.thaw").setLevel(Level.DEBUG);
        // This logger reports a failed bind with a stack trace, where the server reports it in a sentence.
        context.getLogger("org.apache.pekko.io.TcpListener").setLevel(Level.OFF);
    }

    private static OutputStream open(Path file) throws SettingsException {
        try {
            if (Files.notExists(file)) {
                new Disk().open(file).close();
            }
            return new FileOutputStream(file.toFile(), true);
        } catch (IOException failure) {
            throw new SettingsException(
                    "Cannot open the logfile: " + Disk.explain(failure) + "; name another with --logfile.");
        }
    }

    private static final class Line extends LayoutBase<ILoggingEvent> {
        private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                        "uuuu-MM-dd'T'HH:mm:ss.SSSX", Locale.ROOT)
                .withZone(ZoneOffset.UTC);

        private final Settings settings;
        private final boolean erasesBar;

        Line(Settings settings, boolean erasesBar) {
            this.settings = settings;
            this.erasesBar = erasesBar;
        }

        @Override
        public String doLayout(ILoggingEvent event) {
            Level least = switch (settings.get(Directives.LOGLEVEL)) {
                case "notice" -> Level.INFO;
                case "warning" -> Level.WARN;
                case "nothing" -> Level.OFF;
                default -> Level.DEBUG;
            };
            if (!event.getLevel().isGreaterOrEqual(least)) {
                return "";
            }
            String trace =
                    event.getThrowableProxy() == null ? "" : ThrowableProxyUtil.asString(event.getThrowableProxy());
            return (erasesBar ? ProgressBar.ERASE : "") + TIME.format(event.getInstant()) + " " + event.getLevel() + " "
                    + event.getFormattedMessage() + System.lineSeparator() + trace;
        }
    }
}
