package dev.thaw.cli;

import dev.thaw.bytes.Bytes;
import dev.thaw.platform.Version;
import java.util.ArrayList;
import java.util.List;

/** What a command line asks for. */
sealed interface Invocation {
    /** The arguments start with the tool's name. */
    record RunTool(List<String> arguments) implements Invocation {}

    /** The arguments are {@code open} and its own, or else a redis.conf, if any, and flags. */
    record Serve(List<String> arguments) implements Invocation {}

    record Print(String text) implements Invocation {}

    record Refuse(String sentence) implements Invocation {}

    static Invocation of(List<String> arguments) {
        if (ToolRunner.handles(arguments)) {
            return new RunTool(arguments);
        }
        String first = arguments.isEmpty() ? "" : arguments.get(0);
        List<String> rest = arguments.stream().skip(1).toList();
        if (first.equals("help")) {
            return help(rest.isEmpty() || rest.get(0).startsWith("-") ? "" : rest.get(0));
        }
        if (arguments.contains("--help") || arguments.contains("-h")) {
            return help(Help.on(first).isPresent() ? first : "");
        }
        if (arguments.contains("--version") || arguments.contains("-v")) {
            return new Print("Thaw " + Version.ofThaw() + "\n");
        }
        return new Serve(withPortSpeltOut(first.equals("serve") ? rest : arguments));
    }

    private static Invocation help(String topic) {
        if (ToolRunner.handles(List.of(topic))) {
            return new RunTool(List.of(topic, "--help"));
        }
        return Help.on(topic)
                .<Invocation>map(Print::new)
                .orElseGet(() ->
                        new Refuse("There is no help on " + Bytes.of(topic) + "; help alone lists the commands."));
    }

    private static List<String> withPortSpeltOut(List<String> arguments) {
        List<String> spelt = new ArrayList<>();
        boolean isValue = false;
        for (String argument : arguments) {
            if (isValue || !argument.matches("-p\\d*")) {
                spelt.add(argument);
            } else {
                spelt.add(argument.equals("-p") ? "--port" : "--port=" + argument.substring(2));
            }
            isValue = argument.startsWith("--") && !argument.contains("=");
        }
        return spelt;
    }
}
