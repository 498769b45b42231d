package dev.thaw.engine;

/** How much a refusal of memory would cost a command, and so how far it may go. */
enum Urgency {
    /** Nothing of its turn has been done, so a refusal loses nothing. */
    ORDINARY,
    /** Its script or transaction has written, so a refusal would leave that half done. */
    BEGUN,
    /** It comes from the AOF or a primary, where it has taken effect already. */
    REPLAYED
}
