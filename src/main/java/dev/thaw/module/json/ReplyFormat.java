package dev.thaw.module.json;

import static dev.thaw.command.CommandException.check;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.CommandException;
import dev.thaw.resp.ReplyWriter;

/** The forms that a client of RESP3 can ask for with {@code FORMAT}. */
enum ReplyFormat {
    /** One JSON text for all. */
    STRING,
    /** A JSON text for each match. */
    STRINGS,
    /** Numbers, booleans and null as RESP, and the rest as JSON text. */
    EXPAND1,
    /** RESP all the way down. */
    EXPAND;

    /** Reads the word after {@code FORMAT}, which may not be the one that makes no sense for the command. */
    static ReplyFormat next(JsonCall call, ReplyFormat senseless) {
        check(call.isResp3(), "FORMAT argument is not supported on RESP2");
        return call.args()
                .accept(values())
                .filter(format -> format != senseless)
                .orElseThrow(() -> CommandException.of("wrong reply format"));
    }

    void write(Node node, JsonPrinter printer, JsonCall call) {
        ReplyWriter reply = call.reply();
        if (this == EXPAND && node instanceof Node.Members object) {
            reply.map(object.byName.size());
            object.byName.forEach((name, member) -> {
                reply.bulk(Bytes.of(name));
                write(member, printer, call);
            });
        } else if (this == EXPAND && node instanceof Node.Array array) {
            reply.array(array.items.size());
            array.items.forEach(item -> write(item, printer, call));
        } else if (this == EXPAND || (this == EXPAND1 && node.depth() == 0 && !(node instanceof Node.Text))) {
            writeScalar(node, reply);
        } else {
            reply.bulk(printer.print(node, call.memory()));
        }
    }

    static void writeScalar(Node node, ReplyWriter reply) {
        if (node instanceof Node.Whole whole) {
            reply.integer(whole.value());
        } else if (node instanceof Node.Numeric number) {
            reply.decimal(number.asDouble());
        } else if (node instanceof Node.Text text) {
            reply.bulk(Bytes.of(text.value()));
        } else if (node instanceof Node.Bool bool) {
            reply.truth(bool.value());
        } else {
            reply.nil();
        }
    }
}
