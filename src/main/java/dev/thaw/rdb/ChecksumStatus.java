package dev.thaw.rdb;

/** What became of the checksum of a snapshot that was read. */
public enum ChecksumStatus {
    VERIFIED("verified"),
    /** The format has none, or the writer stored zero. */
    ABSENT("absent"),
    NOT_CHECKED("not checked");

    private final String label;

    ChecksumStatus(String label) {
        this.label = label;
    }

    /** The words in which the tools print it. */
    public String label() {
        return label;
    }
}
