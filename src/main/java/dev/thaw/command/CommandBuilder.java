package dev.thaw.command;

import dev.thaw.resp.ReplyWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** A {@link Command} being declared. */
public final class CommandBuilder {
    private final String name;
    private final String syntax;
    private final Set<Flag> flags = EnumSet.noneOf(Flag.class);
    private final Set<Category> categories = EnumSet.noneOf(Category.class);
    private String summary = "";
    private int arity = -2;
    private List<KeySpec> keys = List.of();
    private ChannelSpec channels = ChannelSpec.NONE;
    private Redaction redaction = Redaction.NONE;
    private final List<CommandBuilder> subcommands = new ArrayList<>();
    private Optional<Predicate<Call>> runsLong = Optional.empty();
    private Command.Handler handler = call -> {
        throw call.args().wrongNumber();
    };

    CommandBuilder(String name, String syntax) {
        this.name = name.toLowerCase(Locale.ROOT);
        this.syntax = syntax;
    }

    public CommandBuilder arity(int arity) {
        this.arity = arity;
        return this;
    }

    public CommandBuilder flags(Flag... flags) {
        Collections.addAll(this.flags, flags);
        return this;
    }

    /** Categories beyond the group's own and those that the flags imply. */
    public CommandBuilder categories(Category... categories) {
        Collections.addAll(this.categories, categories);
        return this;
    }

    public CommandBuilder keys(KeySpec... keys) {
        this.keys = List.of(keys);
        return this;
    }

    public CommandBuilder channels(ChannelSpec channels) {
        this.channels = channels;
        return this;
    }

    public CommandBuilder redacts(Redaction redaction) {
        this.redaction = redaction;
        return this;
    }

    public CommandBuilder runsLongIf(Predicate<Call> test) {
        this.runsLong = Optional.of(test);
        return this;
    }

    public CommandBuilder summary(String summary) {
        this.summary = summary;
        return this;
    }

    public CommandBuilder handler(Command.Handler handler) {
        this.handler = handler;
        return this;
    }

    public CommandBuilder handler(Command.DataHandler handler) {
        return handler(call -> handler.run(call.db(), call.args(), call.reply()));
    }

    /** HELP is added to these. */
    public CommandBuilder subcommands(CommandBuilder... subcommands) {
        return subcommands(List.of(subcommands));
    }

    public CommandBuilder subcommands(List<CommandBuilder> more) {
        subcommands.addAll(more);
        return this;
    }

    Command build(String prefix, Group group) {
        List<Command> children = new ArrayList<>();
        subcommands.forEach(child -> children.add(child.build(name + "|", group)));
        if (!children.isEmpty()) {
            children.add(helpFor(children).build(name + "|", group));
        }
        requireDistinctNames(children);
        if (keys.stream().anyMatch(spec -> !(spec instanceof KeySpec.Range))) {
            flags.add(Flag.MOVABLEKEYS);
        }
        return new Command(
                prefix + name,
                syntax,
                summary,
                group,
                arity,
                EnumSet.copyOf(flags),
                allCategories(group),
                keys,
                channels,
                redaction,
                handler,
                runsLong,
                List.copyOf(children));
    }

    /** A second declaration would silently hide the first. */
    static void requireDistinctNames(List<Command> commands) {
        Set<String> names = new HashSet<>();
        for (Command command : commands) {
            if (!names.add(command.name())) {
                throw new IllegalArgumentException(command.title() + " is declared twice.");
            }
        }
    }

    private CommandBuilder helpFor(List<Command> children) {
        return Command.command("HELP")
                .arity(2)
                .flags(Flag.LOADING, Flag.STALE)
                .categories(categories.toArray(Category[]::new))
                .summary("Lists the subcommands.")
                .handler(call -> {
                    ReplyWriter reply = call.reply().array(1 + 2L * children.size());
                    reply.status(name.toUpperCase(Locale.ROOT) + " <subcommand> [<arg> ...]. Subcommands are:");
                    for (Command child : children) {
                        reply.status((child.title().substring(name.length()) + " " + child.syntax()).strip());
                        reply.status("    " + child.summary());
                    }
                });
    }

    private Set<Category> allCategories(Group group) {
        Set<Category> all = EnumSet.copyOf(categories);
        all.add(flags.contains(Flag.FAST) ? Category.FAST : Category.SLOW);
        if (subcommands.isEmpty()) {
            group.category().ifPresent(all::add);
        }
        for (Flag flag : flags) {
            switch (flag) {
                case WRITE -> all.add(Category.WRITE);
                case READONLY -> all.add(group == Group.SCRIPTING ? Category.SCRIPTING : Category.READ);
                case ADMIN -> Collections.addAll(all, Category.ADMIN, Category.DANGEROUS);
                case PUBSUB -> all.add(Category.PUBSUB);
                case BLOCKING -> all.add(Category.BLOCKING);
                default -> {}
            }
        }
        return Collections.unmodifiableSet(all);
    }
}
