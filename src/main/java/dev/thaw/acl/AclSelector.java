package dev.thaw.acl;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Glob;
import dev.thaw.command.CommandTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One set of rights, to commands, keys and channels. A request must fit within a single selector. Text here is one byte
 * to a char.
 */
public final class AclSelector {
    private static final Pattern KEY_RULE = Pattern.compile("(?:%([RWrw]+))?~([^\\s\\x00]*)");
    private static final String AFTER_STAR =
            "Adding a pattern after the * pattern (or the 'all%s' flag) is not valid and does not have any effect. Try 'reset%1$s' to start with an empty list of %s";
    private static final String UNKNOWN = "Unknown command or category name in ACL";

    private record KeyGrant(Glob glob, boolean read, boolean write) {}

    // The last rule that speaks of a command decides. Each is + or -, and a command, command|argument or @category.
    private final List<String> commandRules = new ArrayList<>();
    private final Map<String, KeyGrant> keys = new LinkedHashMap<>();
    private final Set<String> channels = new LinkedHashSet<>();
    private boolean allCommands;
    private boolean allKeys;
    private boolean allChannels;

    AclSelector(boolean allChannels) {
        this.allChannels = allChannels;
    }

    AclSelector copy() {
        AclSelector copy = new AclSelector(allChannels);
        copy.commandRules.addAll(commandRules);
        copy.keys.putAll(keys);
        copy.channels.addAll(channels);
        copy.allCommands = allCommands;
        copy.allKeys = allKeys;
        return copy;
    }

    void apply(String rule, CommandTable commands) {
        String lower = rule.toLowerCase(Locale.ROOT);
        switch (lower) {
            case "allkeys", "~*", "resetkeys" -> {
                allKeys = !lower.equals("resetkeys");
                keys.clear();
            }
            case "allchannels", "&*", "resetchannels" -> {
                allChannels = !lower.equals("resetchannels");
                channels.clear();
            }
            case "allcommands", "+@all", "nocommands", "-@all" -> {
                allCommands = lower.equals("allcommands") || lower.equals("+@all");
                commandRules.clear();
            }
            default -> {
                switch (rule.charAt(0)) {
                    case '~', '%' -> addKeys(rule);
                    case '&' -> addChannels(rule.substring(1));
                    case '+', '-' -> addCommands(lower, commands);
                    default -> throw new RuleException("Syntax error");
                }
            }
        }
    }

    boolean isUnrestricted() {
        return allCommands && commandRules.isEmpty() && allKeys && allChannels;
    }

    boolean readsAnyKey() {
        return allKeys || (keys.containsKey("*") && keys.get("*").read);
    }

    Optional<Denial> check(RequiredPermissions need) {
        if (!need.command().isEmpty() && !allowsCommand(need)) {
            return Optional.of(new Denial(Denial.Reason.COMMAND, 0, Bytes.of(need.command())));
        }
        for (int i = 0; i < need.keys().size(); i++) {
            if (!allowsKey(need.keys().get(i))) {
                return Optional.of(
                        new Denial(Denial.Reason.KEY, i, need.keys().get(i).name()));
            }
        }
        for (int i = 0; i < need.channels().size(); i++) {
            if (!allowsChannel(need.channels().get(i), need.channelsArePatterns())) {
                return Optional.of(
                        new Denial(Denial.Reason.CHANNEL, i, need.channels().get(i)));
            }
        }
        return Optional.empty();
    }

    boolean allowsChannel(Bytes channel, boolean isPattern) {
        return allChannels
                || (isPattern
                        ? channels.contains(channel.latin1())
                        : channels.stream()
                                .anyMatch(pattern ->
                                        Glob.of(Bytes.ofLatin1(pattern)).matches(channel)));
    }

    public String describeCommands() {
        return Stream.concat(Stream.of(allCommands ? "+@all" : "-@all"), commandRules.stream())
                .collect(Collectors.joining(" "));
    }

    public String describeKeys() {
        StringJoiner rules = new StringJoiner(" ");
        keys.forEach((pattern, grant) ->
                rules.add((grant.read && grant.write ? "~" : grant.read ? "%R~" : "%W~") + pattern));
        return allKeys ? "~*" : rules.toString();
    }

    public String describeChannels() {
        return allChannels
                ? "&*"
                : channels.stream().map(pattern -> "&" + pattern).collect(Collectors.joining(" "));
    }

    String describe() {
        return Stream.of(describeKeys(), allChannels ? "" : "resetchannels", describeChannels(), describeCommands())
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(" "));
    }

    private boolean allowsCommand(RequiredPermissions need) {
        for (int i = commandRules.size() - 1; i >= 0; i--) {
            String subject = commandRules.get(i).substring(1);
            boolean speaks = subject.startsWith("@")
                    ? need.isInCategory().test(subject.substring(1))
                    : covers(subject, need.command())
                            || (subject.startsWith(need.command() + "|")
                                    && need.firstArgument()
                                            .is(subject.substring(need.command().length() + 1)));
            if (speaks) {
                return commandRules.get(i).startsWith("+");
            }
        }
        return allCommands;
    }

    private boolean allowsKey(RequiredPermissions.Key key) {
        return allKeys
                || keys.values().stream()
                        .anyMatch(grant -> (grant.read || !key.read())
                                && (grant.write || !key.write())
                                && grant.glob.matches(key.name()));
    }

    private void addKeys(String rule) {
        RuleException.check(!allKeys, AFTER_STAR.formatted("keys", "patterns"));
        Matcher parts = KEY_RULE.matcher(rule);
        RuleException.check(parts.matches(), "Syntax error");
        String rights = parts.group(1) == null ? "RW" : parts.group(1).toUpperCase(Locale.ROOT);
        keys.merge(
                parts.group(2),
                new KeyGrant(Glob.of(Bytes.ofLatin1(parts.group(2))), rights.contains("R"), rights.contains("W")),
                (old, added) -> new KeyGrant(old.glob, old.read || added.read, old.write || added.write));
    }

    private void addChannels(String pattern) {
        RuleException.check(!allChannels, AFTER_STAR.formatted("channels", "channels"));
        RuleException.check(Users.isWord(pattern), "Syntax error");
        channels.add(pattern);
    }

    private void addCommands(String rule, CommandTable commands) {
        String subject = rule.substring(1);
        int bar = subject.lastIndexOf('|');
        if (subject.startsWith("@")) {
            RuleException.check(
                    commands.isCategory(subject.substring(1)) || ForeignNames.isCategory(subject.substring(1)),
                    UNKNOWN);
        } else if (bar < 0 || rule.startsWith("-")) {
            RuleException.check(commands.isCommand(subject) || ForeignNames.isCommand(subject), UNKNOWN);
        } else if (!ForeignNames.isCommand(subject)) {
            String parent = subject.substring(0, bar);
            RuleException.check(commands.isCommand(parent), UNKNOWN);
            RuleException.check(!parent.contains("|"), "Allowing first-arg of a subcommand is not supported");
            RuleException.check(bar < subject.length() - 1 && Users.isWord(subject), "Syntax error");
            RuleException.check(!commands.hasSubcommands(parent) || commands.isCommand(subject), UNKNOWN);
        }
        commandRules.removeIf(earlier -> covers(subject, earlier.substring(1)));
        commandRules.add(rule);
    }

    private static boolean covers(String subject, String name) {
        return name.equals(subject) || name.startsWith(subject + "|");
    }
}
