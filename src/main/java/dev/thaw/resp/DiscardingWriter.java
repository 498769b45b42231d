package dev.thaw.resp;

import dev.thaw.bytes.Bytes;

/** Takes a reply of any size, and keeps none of it. */
final class DiscardingWriter implements ReplyWriter {
    @Override
    public Protocol protocol() {
        return Protocol.RESP2;
    }

    @Override
    public ReplyWriter status(String text) {
        return this;
    }

    @Override
    public ReplyWriter error(String text) {
        return this;
    }

    @Override
    public ReplyWriter integer(long number) {
        return this;
    }

    @Override
    public ReplyWriter decimal(Bytes digits) {
        return this;
    }

    @Override
    public ReplyWriter bulk(Bytes bytes) {
        return this;
    }

    @Override
    public ReplyWriter verbatim(Bytes text) {
        return this;
    }

    @Override
    public ReplyWriter nil() {
        return this;
    }

    @Override
    public ReplyWriter nilArray() {
        return this;
    }

    @Override
    public ReplyWriter array(long size) {
        return this;
    }

    @Override
    public ReplyWriter set(long size) {
        return this;
    }

    @Override
    public ReplyWriter map(long size) {
        return this;
    }

    @Override
    public ReplyWriter push(long size) {
        return this;
    }
}
