package dev.thaw.family.admin.cluster;

import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.ADMIN;
import static dev.thaw.command.Flag.ALLOW_BUSY;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.NOSCRIPT;
import static dev.thaw.command.Flag.NO_MULTI;
import static dev.thaw.command.Flag.STALE;
import static dev.thaw.family.admin.cluster.ClusterCommands.inCluster;
import static dev.thaw.family.admin.cluster.ClusterCommands.okOnce;
import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.cluster.node.ClusterState;
import dev.thaw.cluster.node.SlotImports;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandBuilder;
import dev.thaw.engine.ServerCall;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.resp.Request;
import dev.thaw.scripting.Shebang;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What nodes send each other over their client ports. */
final class PeerCommands {
    private static final Logger LOG = LoggerFactory.getLogger(PeerCommands.class);

    private PeerCommands() {}

    static List<CommandBuilder> all() {
        return List.of(
                inCluster("IMPORT", "move <BEGIN | LIBRARY source | SAVE | END>", -4, PeerCommands::importStep)
                        .flags(ADMIN, NOSCRIPT, NO_MULTI, LOADING)
                        .summary("Carries the steps of a move from its source to its target."),
                inCluster("DELIVER", "channel message", 4, PeerCommands::deliver)
                        .flags(ADMIN, NOSCRIPT, LOADING, STALE, ALLOW_BUSY)
                        .summary("Carries a published message to another node."));
    }

    private static void importStep(ServerCall call, ClusterState cluster) {
        Arguments args = call.args();
        String move = args.next().latin1();
        SlotImports imports = cluster.imports();
        if (args.accept("BEGIN")) {
            okOnce(call, Duration.ZERO, () -> imports.begin(call.client(), move));
            return;
        }
        imports.checkRunning(call.client(), move);
        if (args.accept("LIBRARY", 1)) {
            addLibrary(call, args.next());
            return;
        }
        boolean ends = args.accept("END");
        checkSyntax(ends || args.accept("SAVE"));
        BooleanSupplier isSafe = ends ? imports.end(move) : imports.save();
        okOnce(call, Duration.ZERO, () -> {
            imports.checkRunning(call.client(), move);
            return isSafe.getAsBoolean();
        });
    }

    // A library that the target has under that name already stays, since its own slots' clients may depend on it.
    private static void addLibrary(ServerCall call, Bytes source) {
        if (call.server().scripts().libraries().sources().stream()
                .map(Shebang::declaredName)
                .noneMatch(Shebang.declaredName(source)::equals)) {
            List<Bytes> words = Request.wordsOf("FUNCTION", "LOAD", source);
            call.server()
                    .dispatcher()
                    .replay(
                            call.client(),
                            requireNonNull(call.server().commands().find(words)),
                            words,
                            ReplyWriter.discarding());
            call.propagateAs(words);
        } else if (!call.server().scripts().libraries().sources().contains(source)) {
            LOG.warn(
                    "The source of a move has other code for the function library {}; this node keeps its own.",
                    Shebang.declaredName(source).orElse(""));
        }
        call.reply().ok();
    }

    private static void deliver(ServerCall call, ClusterState cluster) {
        call.events().pubSub().publish(call.args().next(), call.args().next());
        call.reply().ok();
    }
}
