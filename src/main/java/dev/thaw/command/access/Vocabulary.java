package dev.thaw.command.access;

/** The names that rules may use, all in lower case. */
public interface Vocabulary {
    boolean isCategory(String name);

    /** As {@code get} or {@code config|get}. */
    boolean isCommand(String name);

    boolean hasSubcommands(String name);
}
