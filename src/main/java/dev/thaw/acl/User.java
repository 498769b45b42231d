package dev.thaw.acl;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.CommandTable;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/** A user. Clients hold on to it, and so follow every change to its rules. */
public final class User {
    private static final String SANITIZES = "sanitize-payload";

    private final String name;
    private final Set<String> passwordHashes = new LinkedHashSet<>();
    private final List<AclSelector> selectors = new ArrayList<>();
    private boolean enabled;
    private boolean needsNoPassword;
    private boolean unrestricted;
    // The sanitize-payload rule is only remembered, since Thaw checks every payload.
    private String sanitizing = SANITIZES;

    User(String name, boolean allChannels) {
        this.name = name;
        selectors.add(new AclSelector(allChannels));
    }

    public String name() {
        return name;
    }

    /** Whether a client is this user just by connecting. */
    public boolean isOpen() {
        return enabled && needsNoPassword;
    }

    public boolean needsNoPassword() {
        return needsNoPassword;
    }

    public boolean isUnrestricted() {
        return unrestricted;
    }

    public List<String> flags() {
        return Stream.of(enabled ? "on" : "off", needsNoPassword ? "nopass" : "", sanitizing)
                .filter(flag -> !flag.isEmpty())
                .toList();
    }

    public List<String> passwordHashes() {
        return List.copyOf(passwordHashes);
    }

    /** The first is the one that rules outside brackets make. */
    public List<AclSelector> selectors() {
        return Collections.unmodifiableList(selectors);
    }

    public Optional<Denial> check(RequiredPermissions need) {
        List<Denial> denials = selectors.stream()
                .flatMap(selector -> selector.check(need).stream())
                .toList();
        return denials.size() < selectors.size()
                ? Optional.empty()
                : denials.stream().max(Denial.BY_PROGRESS);
    }

    /** Whether the user may read every key along with a request, which may go on to read keys that it does not name. */
    public boolean readsAnyKeyWith(RequiredPermissions need) {
        return selectors.stream()
                .anyMatch(selector ->
                        selector.readsAnyKey() && selector.check(need).isEmpty());
    }

    public boolean allowsChannel(Bytes channel, boolean isPattern) {
        return selectors.stream().anyMatch(selector -> selector.allowsChannel(channel, isPattern));
    }

    /** The user as a line of an ACL file. */
    public String describe() {
        StringJoiner line = new StringJoiner(" ").add("user").add(name);
        flags().forEach(line::add);
        passwordHashes.forEach(hash -> line.add("#" + hash));
        line.add(selectors.get(0).describe());
        selectors.stream().skip(1).forEach(selector -> line.add("(" + selector.describe() + ")"));
        return line.toString();
    }

    /** Takes the same time however much of a hash is right. */
    boolean accepts(Bytes password) {
        byte[] given = hashOf(password).getBytes(US_ASCII);
        boolean found = needsNoPassword;
        for (String hash : passwordHashes) {
            found |= MessageDigest.isEqual(given, hash.getBytes(US_ASCII));
        }
        return found && enabled;
    }

    void become(User other) {
        enabled = other.enabled;
        needsNoPassword = other.needsNoPassword;
        sanitizing = other.sanitizing;
        passwordHashes.clear();
        passwordHashes.addAll(other.passwordHashes);
        selectors.clear();
        other.selectors.forEach(selector -> selectors.add(selector.copy()));
        unrestricted = selectors.get(0).isUnrestricted();
    }

    /** Takes effect when another user {@link #become becomes} this one. */
    void apply(String rule, CommandTable commands, boolean allChannels) {
        String lower = rule.toLowerCase(Locale.ROOT);
        switch (lower) {
            case "" -> {}
            case "on", "off" -> enabled = lower.equals("on");
            case SANITIZES, "skip-sanitize-payload" -> sanitizing = lower;
            case "nopass", "resetpass" -> {
                needsNoPassword = lower.equals("nopass");
                passwordHashes.clear();
            }
            case "clearselectors" -> selectors.subList(1, selectors.size()).clear();
            case "reset" -> become(new User(name, allChannels));
            default -> {
                if ("><#!".indexOf(rule.charAt(0)) >= 0) {
                    applyPassword(rule.charAt(0), rule.substring(1));
                } else if (rule.startsWith("(") && rule.endsWith(")")) {
                    AclSelector selector = new AclSelector(allChannels);
                    Pattern.compile("\\S+")
                            .matcher(rule.substring(1, rule.length() - 1))
                            .results()
                            .forEach(part -> selector.apply(part.group(), commands));
                    selectors.add(selector);
                } else {
                    selectors.get(0).apply(rule, commands);
                }
            }
        }
    }

    private void applyPassword(char kind, String text) {
        String hash = kind == '>' || kind == '<' ? hashOf(Bytes.ofLatin1(text)) : text;
        RuleException.check(
                hash.matches("[0-9a-f]{64}"),
                "The password hash must be exactly 64 characters and contain only lowercase hexadecimal characters");
        if (kind == '>' || kind == '#') {
            passwordHashes.add(hash);
            needsNoPassword = false;
        } else {
            RuleException.check(
                    passwordHashes.remove(hash), "The password you are trying to remove from the user does not exist");
        }
    }

    private static String hashOf(Bytes password) {
        return DigestUtils.sha256Hex(password.toSharedArray());
    }
}
