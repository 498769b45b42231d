package dev.thaw.config;

/** Whether a TLS client must show a certificate: the values of {@code tls-auth-clients}. */
public enum ClientAuthentication {
    YES,
    NO,
    OPTIONAL
}
