package dev.thaw.command.stats;

/** The server's running totals, named as in INFO. */
public enum Counter {
    TOTAL_CONNECTIONS_RECEIVED,
    TOTAL_COMMANDS_PROCESSED,
    TOTAL_NET_INPUT_BYTES,
    TOTAL_NET_OUTPUT_BYTES,
    REJECTED_CONNECTIONS,
    TOTAL_ERROR_REPLIES,
    CLIENT_OUTPUT_BUFFER_LIMIT_DISCONNECTIONS
}
