package dev.thaw.config;

import java.util.ArrayList;
import java.util.List;

/** Directives that Thaw passes over, though whoever gave them will be waiting for their effect. */
public final class UnmetDirectives {
    private UnmetDirectives() {}

    /** A warning for each that was given. */
    public static List<String> warningsFor(Settings settings) {
        List<String> warnings = new ArrayList<>();
        if (settings.get(InertDirectives.DAEMONIZE)) {
            warnings.add(
                    "daemonize is ignored, and Thaw stays in the foreground; start it with & or from a service manager.");
        }
        if (settings.ineffective().contains("unixsocket")) {
            warnings.add("unixsocket is ignored, as Thaw listens only on TCP; connect clients to its port instead.");
        }
        return warnings;
    }
}
