package dev.thaw.server.cluster;

import dev.thaw.config.Address;
import dev.thaw.server.net.Tls;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import org.apache.pekko.remote.artery.tcp.SSLEngineProvider;

/** Gives Artery the server's PEM files. As in Redis, any certificate that the CA has signed is accepted, whatever host it names. */
record BusTls(Tls tls) implements SSLEngineProvider {
    @Override
    public SSLEngine createServerSSLEngine(String host, int port) {
        return tls.newServerEngine();
    }

    @Override
    public SSLEngine createClientSSLEngine(String host, int port) {
        return tls.newClientEngine(new Address(host, port));
    }

    @Override
    public scala.Option<Throwable> verifyClientSession(String host, SSLSession session) {
        return scala.Option.empty();
    }

    @Override
    public scala.Option<Throwable> verifyServerSession(String host, SSLSession session) {
        return scala.Option.empty();
    }
}
