package dev.thaw.config;

import java.net.InetSocketAddress;

/** Which clients may do something dangerous. */
public enum Permission {
    NO,
    YES,
    LOCAL;

    static final Syntax<Permission> SYNTAX = Syntax.choice(values());

    public boolean allows(InetSocketAddress client) {
        return this == YES || (this == LOCAL && client.getAddress().isLoopbackAddress());
    }
}
