package dev.thaw.config;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Glob;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Directives of Redis that are no settings here. */
final class ForeignDirectives {
    /** These concern Redis's process, its allocator or its cluster bus, and are passed over with a notice. */
    static final List<String> IGNORED = List.of(
            "active-defrag-*",
            "always-show-logo",
            "aof-disable-auto-gc",
            "bind-source-addr",
            "cluster-*",
            "*cpulist",
            "crash-*",
            "disable-thp",
            "enable-module-command",
            "hide-user-data-from-log",
            "ignore-warnings",
            "latency-tracking*",
            "locale-collate",
            "max-new-*",
            "maxmemory-eviction-tenacity",
            "oom-score-adj*",
            "pidfile",
            "*proc-title*",
            "propagation-error-behavior",
            "rdb-del-sync-files",
            "repl-backlog-ttl",
            "repl-disable-tcp-nodelay",
            "replica-ignore-*",
            "replica-lazy-flush",
            "slave-lazy-flush",
            "shutdown-*",
            "socket-mark-id",
            "supervised",
            "syslog-*",
            "tcp-backlog",
            "tcp-keepalive",
            "tls-dh-params-file",
            "tls-prefer-server-ciphers",
            "tls-session-*",
            "unixsocket*");

    /** Passing over these would leave the server less safe or less able than the file intends. */
    static final Map<String, String> REFUSED = new TreeMap<>(Map.of(
            "rename-command", "deny the command with an ACL rule instead",
            "loadmodule", "Thaw runs no modules",
            "tls-ciphers", "choose ciphers with the JVM's jdk.tls.server.cipherSuites",
            "tls-ciphersuites", "choose ciphers with the JVM's jdk.tls.server.cipherSuites",
            "tls-ca-cert-dir", "join the certificates in one tls-ca-cert-file",
            "tls-key-file-pass", "decrypt the key with openssl pkey",
            "tls-client-key-file-pass", "decrypt the key with openssl pkey",
            "user", "declare users in a redis.conf or an aclfile"));

    private ForeignDirectives() {}

    static boolean isIgnored(String name) {
        return IGNORED.stream().anyMatch(pattern -> Glob.of(Bytes.of(pattern)).matches(Bytes.of(name)));
    }

    static boolean covers(String name) {
        return REFUSED.containsKey(name) || isIgnored(name);
    }
}
