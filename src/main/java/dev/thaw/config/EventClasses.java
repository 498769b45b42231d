package dev.thaw.config;

/** The letters of notify-keyspace-events: K and E for the two kinds of channel, and one for each class of event. */
public record EventClasses(String letters) {
    static final Syntax<EventClasses> SYNTAX = Syntax.of("LETTERS", EventClasses::parse, EventClasses::print);

    private static final String USUAL = "g$lshzxetd";
    private static final String IN_ORDER = USUAL + "anKEm";

    public boolean has(char letter) {
        return letters.indexOf(letter) >= 0;
    }

    private static EventClasses parse(String text) {
        String spelledOut = text.replace("A", USUAL);
        // Before there were arrays, the usual letters together read back as A. They still do, so they imply arrays.
        String given =
                USUAL.chars().allMatch(letter -> spelledOut.indexOf(letter) >= 0) ? spelledOut + "a" : spelledOut;
        if (!given.chars().allMatch(letter -> IN_ORDER.indexOf(letter) >= 0)) {
            throw new IllegalArgumentException("Invalid event class character. Use 'Ag$lshzxeKEtmdn'.");
        }
        StringBuilder letters = new StringBuilder();
        IN_ORDER.chars().filter(letter -> given.indexOf(letter) >= 0).forEach(letters::appendCodePoint);
        return new EventClasses(letters.toString());
    }

    private String print() {
        return letters.replace(USUAL + "a", "A");
    }
}
