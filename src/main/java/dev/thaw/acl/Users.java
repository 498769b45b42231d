package dev.thaw.acl;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.CommandTable;
import dev.thaw.config.ConfigLine;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.Settings;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/** A server's users. Every change happens whole or not at all, and a wrong one throws {@link RuleException}. */
public final class Users {
    public static final String DEFAULT = "default";

    private final Settings settings;
    private final CommandTable commands;
    private final Map<String, User> byName = new TreeMap<>();
    private final User defaultUser = new User(DEFAULT, true);

    /** Has the users that the settings declare. */
    public Users(Settings settings, CommandTable commands) {
        this.settings = settings;
        this.commands = commands;
        byName.put(DEFAULT, defaultUser);
        replaceAll(settings.declaredUsers());
    }

    public User defaultUser() {
        return defaultUser;
    }

    public Collection<User> all() {
        return Collections.unmodifiableCollection(byName.values());
    }

    public Optional<User> named(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    /** A name that is unknown costs the same work as a password that is wrong. */
    public Optional<User> authenticate(Bytes name, Bytes password) {
        return Optional.of(named(name.latin1()).orElseGet(() -> new User("", false)))
                .filter(user -> user.accepts(password));
    }

    public void change(String name, List<String> rules) {
        User draft = newUser(name);
        named(name).ifPresent(draft::become);
        applyRules(draft, rules, (rule, problem) -> "Error in ACL SETUSER modifier '" + rule + "': " + problem);
        byName.computeIfAbsent(name, this::newUser).become(draft);
    }

    public void applyRequiredPassword() {
        change(DEFAULT, passwordRules());
    }

    public boolean remove(String name) {
        return byName.remove(name) != null;
    }

    /** Without a line for it, the default user is as it was at the start, with any requirepass. */
    public void replaceAll(List<ConfigLine> lines) {
        Map<String, User> drafts = new HashMap<>();
        for (ConfigLine line : lines) {
            List<String> words = line.words().stream().map(Bytes::latin1).toList();
            RuleException.check(
                    words.size() > 1 && words.get(0).equalsIgnoreCase("user"),
                    line.place() + " should start with user and a name");
            User draft = newUser(words.get(1));
            // The rule itself may hold a password.
            applyRules(
                    draft,
                    words.subList(2, words.size()),
                    (rule, problem) -> line.place() + " has a wrong rule"
                            + (rule.matches("[-+~%&].*") ? ", " + Bytes.ofLatin1(rule) : "") + ": " + problem);
            RuleException.check(
                    drafts.put(draft.name(), draft) == null, line.place() + " declares a user for the second time");
        }
        drafts.computeIfAbsent(DEFAULT, name -> {
            User draft = newUser(name);
            applyRules(
                    draft,
                    Stream.concat(Stream.of("on", "~*", "&*", "+@all"), passwordRules().stream())
                            .toList(),
                    (rule, problem) -> problem);
            return draft;
        });
        byName.keySet().retainAll(drafts.keySet());
        drafts.forEach(
                (name, draft) -> byName.computeIfAbsent(name, this::newUser).become(draft));
    }

    static boolean isWord(String text) {
        return text.matches("[^\\s\\x00]*");
    }

    private List<String> passwordRules() {
        String password = settings.get(NetworkDirectives.REQUIREPASS);
        return password.isEmpty()
                ? List.of("nopass")
                : List.of("resetpass", ">" + Bytes.of(password).latin1());
    }

    private User newUser(String name) {
        RuleException.check(isWord(name), "Usernames can't contain spaces or null characters");
        return new User(name, grantsAllChannels());
    }

    private boolean grantsAllChannels() {
        return settings.get(NetworkDirectives.ACL_PUBSUB_DEFAULT).equals("allchannels");
    }

    /** A selector may come as one word or spread over several. */
    private void applyRules(User draft, List<String> words, BinaryOperator<String> explanation) {
        for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
            String first = rest.next();
            String rule = first;
            while (rule.startsWith("(") && !rule.endsWith(")")) {
                RuleException.check(
                        rest.hasNext(), "Unmatched parenthesis in acl selector starting at '" + first + "'.");
                rule += " " + rest.next();
            }
            try {
                draft.apply(rule, commands, grantsAllChannels());
            } catch (RuleException wrong) {
                throw new RuleException(explanation.apply(rule, requireNonNull(wrong.getMessage())));
            }
        }
    }
}
