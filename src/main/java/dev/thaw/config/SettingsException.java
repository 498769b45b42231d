package dev.thaw.config;

/** The settings cannot be used as given. The message is one sentence for the user, with the cause and the remedy. */
public final class SettingsException extends Exception {
    private static final long serialVersionUID = 1L;

    public SettingsException(String message) {
        super(message);
    }
}
