package dev.thaw.config;

import dev.thaw.bytes.Bytes;

/** The settings cannot be used as given. The message is one sentence for the user, with the cause and the remedy. */
public final class SettingsException extends Exception {
    private static final long serialVersionUID = 1L;

    public SettingsException(String message) {
        super(message);
    }

    static SettingsException invalid(String source, String text, IllegalArgumentException reason) {
        return new SettingsException("%s cannot be %s: %s.".formatted(source, Bytes.of(text), reason.getMessage()));
    }
}
