package dev.thaw.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.typesafe.config.ConfigFactory;
import dev.thaw.config.BackupDirectives;
import dev.thaw.config.ConfigFile;
import dev.thaw.config.Directives;
import dev.thaw.config.Flags;
import dev.thaw.config.Settings;
import dev.thaw.config.SettingsException;
import dev.thaw.platform.Time;
import dev.thaw.server.Server;
import dev.thaw.server.actor.ServerException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Clock;
import java.util.List;
import java.util.stream.Stream;

/**
 * Goes once through a start, both kinds of load, a few requests on a free loopback port, and the tools. The launcher runs this
 * after a build, to make the class data sharing (CDS) archive.
 */
public final class CdsTrainingRun {
    private static final String REQUESTS =
            "SET k v EX 9\r\nGET k\r\nKEYS *\r\nHELLO 3\r\nINFO\r\nCOMMAND DOCS\r\nQUIT\r\n";

    private CdsTrainingRun() {}

    public static void main(String[] arguments) throws SettingsException, ServerException, IOException {
        Signals.onStop(() -> System.exit(1));
        Server.prepare();

        Settings settings = new Settings();
        ConfigFile.applyTo(settings, ConfigFactory.parseString("thaw { save = [] }"));
        new Flags(List.of(arguments)).applyTo(settings);
        String snapshot = settings.snapshotFile().toString();
        ServerLog.install(settings.set(Directives.PORT, "0").set(Directives.BIND, "127.0.0.1"));
        serve(settings.copy().set(BackupDirectives.IN_PLACE, "yes"));
        serve(settings);
        ToolRunner tools = new ToolRunner(
                InputStream.nullInputStream(), OutputStream.nullOutputStream(), System.err, Clock.systemUTC());
        Stream.of("check", "info", "export").forEach(tool -> tools.run(List.of(tool, snapshot)));
        System.exit(0);
    }

    private static void serve(Settings settings) throws ServerException, IOException {
        try (Server server = Server.start(settings, Time.system(), new ProgressLog());
                Socket client = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            client.setSoTimeout(10_000);
            client.getOutputStream().write(REQUESTS.getBytes(US_ASCII));
            client.getInputStream().transferTo(OutputStream.nullOutputStream());
        }
    }
}
