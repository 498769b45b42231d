package dev.thaw.lua;

/** The values that hold nothing. */
public enum Nil {
    NIL,

    /** The userdata that stands for JSON's null, which unlike nil can be kept in a table. */
    NULL
}
