package dev.thaw.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.thaw.config.Address;
import dev.thaw.config.ClientAuthentication;
import dev.thaw.config.ClusterDirectives;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.Setting;
import dev.thaw.config.Settings;
import dev.thaw.config.SettingsException;
import dev.thaw.config.TextFiles;
import dev.thaw.server.actor.ServerException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.List;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.apache.pekko.pki.pem.DERPrivateKeyLoader;
import org.apache.pekko.pki.pem.PEMDecoder;

/** TLS from PEM files, as Redis's settings name them. */
public final class Tls {
    private static final Pattern PRIVATE_KEY =
            Pattern.compile("-----BEGIN [A-Z ]*PRIVATE KEY-----.*?-----END [A-Z ]*PRIVATE KEY-----", Pattern.DOTALL);
    private static final char[] NO_PASSWORD = {};

    private final SSLContext context;
    private final SSLParameters parameters = new SSLParameters();

    /** Reads the certificate and the key from the files that these two settings name. */
    public Tls(Settings settings, Setting<String> certificate, Setting<String> key) throws ServerException {
        this(
                settings,
                certificate,
                key,
                NetworkDirectives.TLS_CA_CERT_FILE,
                settings.get(NetworkDirectives.TLS_AUTH_CLIENTS));
    }

    /** That of the cluster port, where every peer must show a certificate. */
    public static Tls forCluster(Settings settings) throws ServerException {
        Setting<String> authority =
                settings.file(ClusterDirectives.TLS_CA_CERT_FILE).isPresent()
                        ? ClusterDirectives.TLS_CA_CERT_FILE
                        : NetworkDirectives.TLS_CA_CERT_FILE;
        if (settings.file(authority).isEmpty()) {
            throw new ServerException(
                    "tls-cluster needs tls-cluster-ca-cert-file or tls-ca-cert-file, by which to trust the other nodes.");
        }
        return new Tls(
                settings,
                NetworkDirectives.TLS_CERT_FILE,
                NetworkDirectives.TLS_KEY_FILE,
                authority,
                ClientAuthentication.YES);
    }

    private Tls(
            Settings settings,
            Setting<String> certificate,
            Setting<String> key,
            Setting<String> authority,
            ClientAuthentication clients)
            throws ServerException {
        try {
            KeyStore own = emptyStore();
            List<Certificate> chain = readCertificates(settings, certificate);
            own.setKeyEntry(
                    "own",
                    readKey(settings, key, chain.get(0).getPublicKey().getAlgorithm()),
                    NO_PASSWORD,
                    chain.toArray(Certificate[]::new));
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(own, NO_PASSWORD);
            context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), trustOf(settings, authority, clients), null);
        } catch (GeneralSecurityException | IOException unusable) {
            throw new ServerException("The TLS key and certificate cannot be used (" + unusable.getMessage()
                    + "); check that they belong together.");
        }
        parameters.setProtocols(settings.get(NetworkDirectives.TLS_PROTOCOLS).toArray(String[]::new));
        switch (clients) {
            case YES -> parameters.setNeedClientAuth(true);
            case OPTIONAL -> parameters.setWantClientAuth(true);
            case NO -> {}
        }
    }

    public SSLEngine newServerEngine() {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(false);
        engine.setSSLParameters(parameters);
        return engine;
    }

    /** For a link to another server. As in Redis, any certificate that the CA has signed is accepted, whatever host it names. */
    public SSLEngine newClientEngine(Address peer) {
        SSLEngine engine = context.createSSLEngine(peer.host(), peer.port());
        engine.setUseClientMode(true);
        engine.setEnabledProtocols(parameters.getProtocols());
        return engine;
    }

    // With no tls-ca-cert-file nobody is trusted: the JVM's public CAs must not be used in its place.
    private static TrustManager[] trustOf(Settings settings, Setting<String> authorities, ClientAuthentication clients)
            throws GeneralSecurityException, IOException, ServerException {
        KeyStore trusted = emptyStore();
        if (clients != ClientAuthentication.NO || settings.file(authorities).isPresent()) {
            for (Certificate authority : readCertificates(settings, authorities)) {
                trusted.setCertificateEntry("authority-" + trusted.size(), authority);
            }
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(trusted);
        return trust.getTrustManagers();
    }

    private static List<Certificate> readCertificates(Settings settings, Setting<String> setting)
            throws ServerException {
        String pem = PRIVATE_KEY.matcher(read(settings, setting)).replaceAll("").strip();
        try {
            List<Certificate> found = List.copyOf(CertificateFactory.getInstance("X.509")
                    .generateCertificates(new ByteArrayInputStream(pem.getBytes(UTF_8))));
            if (found.isEmpty()) {
                throw new CertificateException();
            }
            return found;
        } catch (CertificateException malformed) {
            throw new ServerException(setting.name() + " holds no certificate; name a PEM file that does.");
        }
    }

    private static PrivateKey readKey(Settings settings, Setting<String> setting, String algorithm)
            throws ServerException, GeneralSecurityException {
        String pem = read(settings, setting);
        try {
            PEMDecoder.DERData der = PEMDecoder.decode(
                    PRIVATE_KEY.matcher(pem).results().findFirst().orElseThrow().group());
            // Pekko's loader takes every key in the PKCS #8 form for an RSA one.
            return der.label().equals("PRIVATE KEY")
                    ? KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(der.bytes()))
                    : DERPrivateKeyLoader.load(der);
        } catch (RuntimeException malformed) {
            throw new ServerException(
                    setting.name() + " holds no unencrypted key in a form that Thaw reads; openssl pkey writes one.");
        }
    }

    private static String read(Settings settings, Setting<String> setting) throws ServerException {
        try {
            return TextFiles.read(settings.file(setting)
                    .orElseThrow(() -> new SettingsException("TLS needs " + setting.name()
                            + (setting.equals(NetworkDirectives.TLS_CA_CERT_FILE)
                                    ? ", or tls-auth-clients no."
                                    : "."))));
        } catch (SettingsException unreadable) {
            throw new ServerException(requireNonNull(unreadable.getMessage()));
        }
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        return store;
    }
}
