package dev.thaw.testing;

import java.nio.file.Path;
import java.util.List;

/** A self-signed certificate and its key, made by openssl. */
public record Certificates(String certificate, String key) {
    /** The algorithm is as openssl's -newkey takes it. */
    public static Certificates make(Path directory, String name, String algorithm) {
        Certificates made = new Certificates(
                directory.resolve(name + ".crt").toString(),
                directory.resolve(name + ".key").toString());
        Programs.run(
                "sh",
                "-c",
                Prerequisites.program("openssl")
                        + " req -x509 -nodes -days 2 -addext subjectAltName=IP:127.0.0.1 -subj /CN=" + name
                        + " -newkey " + algorithm + " -out \"$0\" -keyout \"$1\"",
                made.certificate,
                made.key);
        return made;
    }

    public List<String> flags(int port) {
        return List.of(
                "--tls-port",
                "" + port,
                "--tls-cert-file",
                certificate,
                "--tls-key-file",
                key,
                "--tls-ca-cert-file",
                certificate);
    }
}
