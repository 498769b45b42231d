package dev.thaw.lua.tree;

/** A variable that an inner function can share: a local, or an upvalue. */
public abstract sealed class Capturable implements Expression.Variable permits Local, Upvalue {
    Capturable() {}

    abstract Cell cellIn(Frame frame);
}
