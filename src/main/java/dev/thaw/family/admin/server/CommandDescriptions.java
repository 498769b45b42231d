package dev.thaw.family.admin.server;

import dev.thaw.command.Command;
import dev.thaw.command.Flag;
import dev.thaw.command.KeySpec;
import dev.thaw.resp.ReplyWriter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A command's declaration in the forms that COMMAND INFO and COMMAND DOCS give. */
final class CommandDescriptions {
    private CommandDescriptions() {}

    static void info(ReplyWriter reply, Command command) {
        reply.array(10).bulk(command.name()).integer(command.arity());
        statuses(
                reply,
                command.flags().stream()
                        .filter(Flag::isListed)
                        .map(CommandDescriptions::lowerCase)
                        .toList());
        fixedKeyPositions(reply, command.keys());
        statuses(
                reply,
                command.categories().stream()
                        .map(category -> "@" + lowerCase(category))
                        .toList());
        reply.set(0); // Tips, which are for the proxies of a cluster.
        reply.set(command.keys().size());
        command.keys().forEach(spec -> keySpec(reply, spec));
        if (command.subcommands().isEmpty()) {
            reply.set(0);
        } else {
            reply.array(command.subcommands().size());
            command.subcommands().forEach(subcommand -> info(reply, subcommand));
        }
    }

    static void docs(ReplyWriter reply, List<Command> commands) {
        reply.map(commands.size());
        for (Command command : commands) {
            List<Parameter> parameters = Parameter.parse(command.syntax());
            reply.bulk(command.name())
                    .map(2
                            + (parameters.isEmpty() ? 0 : 1)
                            + (command.subcommands().isEmpty() ? 0 : 1));
            reply.bulk("summary").bulk(command.summary());
            reply.bulk("group").bulk(command.group().label());
            if (!parameters.isEmpty()) {
                parameters(reply, parameters);
            }
            if (!command.subcommands().isEmpty()) {
                docs(reply.bulk("subcommands"), command.subcommands());
            }
        }
    }

    static void statuses(ReplyWriter reply, List<String> words) {
        reply.set(words.size());
        words.forEach(reply::status);
    }

    /** First, last and step over the keys whose places are fixed, as clients knew them before key specifications. */
    private static void fixedKeyPositions(ReplyWriter reply, List<KeySpec> specs) {
        List<KeySpec.Range> fixed = specs.stream()
                .filter(KeySpec.Range.class::isInstance)
                .map(KeySpec.Range.class::cast)
                .toList();
        if (fixed.isEmpty()) {
            reply.integer(0).integer(0).integer(0);
        } else {
            KeySpec.Range last = fixed.get(fixed.size() - 1);
            reply.integer(fixed.get(0).first()).integer(last.last()).integer(last.step());
        }
    }

    private static void keySpec(ReplyWriter reply, KeySpec spec) {
        statuses(reply.map(3).bulk("flags"), spec.use().flags());
        if (spec instanceof KeySpec.Range range) {
            step(reply, "begin_search", "index", 1).bulk("index").integer(range.first());
            findRange(reply, range.last() < 0 ? range.last() : range.last() - range.first(), range.step(), 0);
        } else if (spec instanceof KeySpec.Counted counted) {
            step(reply, "begin_search", "index", 1).bulk("index").integer(counted.index());
            step(reply, "find_keys", "keynum", 3).bulk("keynumidx").integer(0);
            reply.bulk("firstkey").integer(1).bulk("keystep").integer(counted.step());
        } else if (spec instanceof KeySpec.AfterKeyword after) {
            step(reply, "begin_search", "keyword", 2).bulk("keyword").bulk(after.keyword());
            reply.bulk("startfrom").integer(after.searchFrom());
            findRange(
                    reply,
                    after.extent() == KeySpec.AfterKeyword.Extent.ONE ? 0 : -1,
                    1,
                    after.extent() == KeySpec.AfterKeyword.Extent.HALF ? 2 : 0);
        }
    }

    private static void findRange(ReplyWriter reply, int last, int step, int limit) {
        step(reply, "find_keys", "range", 3).bulk("lastkey").integer(last);
        reply.bulk("keystep").integer(step).bulk("limit").integer(limit);
    }

    private static ReplyWriter step(ReplyWriter reply, String name, String type, int fields) {
        return reply.bulk(name).map(2).bulk("type").bulk(type).bulk("spec").map(fields);
    }

    private static void parameters(ReplyWriter reply, List<Parameter> parameters) {
        reply.bulk("arguments").array(parameters.size());
        for (Parameter parameter : parameters) {
            long optionalFields = Stream.of(
                            parameter.token().isEmpty(),
                            parameter.flags().isEmpty(),
                            parameter.parts().isEmpty())
                    .filter(absent -> !absent)
                    .count();
            reply.map(2 + optionalFields)
                    .bulk("name")
                    .bulk(parameter.name())
                    .bulk("type")
                    .bulk(parameter.type());
            if (!parameter.token().isEmpty()) {
                reply.bulk("token").bulk(parameter.token());
            }
            if (!parameter.flags().isEmpty()) {
                statuses(reply.bulk("flags"), parameter.flags());
            }
            if (!parameter.parts().isEmpty()) {
                parameters(reply, parameter.parts());
            }
        }
    }

    private static String lowerCase(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
