package dev.thaw.server.net;

import dev.thaw.bytes.Bytes;
import dev.thaw.config.Setting;

/** Why a port could not be opened. */
public record BindFailure(Kind kind, String reason) {
    enum Kind {
        IN_USE,
        FORBIDDEN,
        OTHER
    }

    /** The JDK throws one {@link java.net.BindException} for every kind, so only the system's text tells them apart. */
    public static BindFailure of(Throwable failure) {
        // Pekko puts the address before that text, in brackets.
        String reason = Failures.reasonOf(failure).replaceFirst("^\\[.*] ", "");
        if (reason.contains("in use")) {
            return new BindFailure(Kind.IN_USE, reason);
        }
        return new BindFailure(reason.contains("Permission denied") ? Kind.FORBIDDEN : Kind.OTHER, reason);
    }

    /** A sentence for the user, which names the flag to change. */
    public String explain(String host, int port, Setting<Integer> portSetting) {
        String flag = "--" + portSetting.name();
        return switch (kind) {
            case IN_USE ->
                "Port " + port + " of " + host + " is in use; stop what is using it, or choose another with " + flag
                        + ".";
            case FORBIDDEN -> "This user may not listen on port " + port + "; choose one above 1023 with " + flag + ".";
            case OTHER ->
                "Cannot listen on " + Bytes.of(host) + " (" + reason
                        + "); name an address of this machine with --bind.";
        };
    }
}
