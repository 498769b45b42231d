package dev.thaw.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thaw.acl.Users;
import dev.thaw.bytes.Bytes;
import dev.thaw.config.Directives;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.Settings;
import java.net.URI;
import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How a client gets into a server.
 *
 * @param usesTls whether the server's first port speaks TLS
 * @param login that of the default user, or if that is off of the first declared user whose password is known
 */
public record Access(boolean usesTls, Optional<Login> login) {
    public record Login(String user, String password) {}

    /** Reads the settings as they are before the server starts. */
    public static Access of(Settings settings) {
        boolean usesTls = settings.get(NetworkDirectives.TLS_PORT) != 0 && settings.get(Directives.PORT) == 0;
        List<List<String>> users = settings.declaredUsers().stream()
                .map(line -> line.words().stream().skip(1).map(Bytes::text).toList())
                .toList();
        Optional<List<String>> declared =
                users.stream().filter(user -> user.indexOf(Users.DEFAULT) == 0).findAny();
        if (declared.isEmpty()) {
            return new Access(
                    usesTls,
                    Optional.of(settings.get(NetworkDirectives.REQUIREPASS))
                            .filter(password -> !password.isEmpty())
                            .map(password -> new Login(Users.DEFAULT, password)));
        }
        Stream<List<String>> candidates =
                isOn(declared.get()) ? declared.stream() : users.stream().filter(Access::isOn);
        return new Access(usesTls, candidates.flatMap(Access::loginsOf).findFirst());
    }

    public URI uri(String host, int port) {
        return URI.create((usesTls ? "rediss://" : "redis://") + userInfo()
                + (host.contains(":") ? "[" + host + "]" : host) + ":" + port);
    }

    /** The part of a URI up to and with the at sign, or nothing. */
    String userInfo() {
        return login.map(known -> encode(known.user()) + ":" + encode(known.password()) + "@")
                .orElse("");
    }

    private static boolean isOn(List<String> user) {
        return user.lastIndexOf("on") > user.lastIndexOf("off");
    }

    private static Stream<Login> loginsOf(List<String> user) {
        return user.stream()
                .skip(1)
                .filter(rule -> rule.startsWith(">"))
                .map(rule -> new Login(user.get(0), rule.substring(1)));
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }
}
