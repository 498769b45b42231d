package dev.thaw.scripting;

/** Text from a script that is meant for people: an error, a status or a line of the log. */
final class Messages {
    // Such text is copied several times on its way out, where no budget is asked.
    static final int MAX_LENGTH = 64 * 1024;

    private Messages() {}

    static String shortened(String text) {
        return text.length() <= MAX_LENGTH ? text : text.substring(0, MAX_LENGTH) + "...";
    }
}
