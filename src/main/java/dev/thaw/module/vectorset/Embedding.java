package dev.thaw.module.vectorset;

import dev.thaw.bytes.Bytes;

/**
 * A vector as it is stored.
 *
 * @param packed the components at unit length: little-endian floats, signed bytes, or sign bits from the lowest up
 * @param norm the length that the vector had
 * @param range the size of the largest component, which the byte 127 stands for; 0 in other quantizations
 */
record Embedding(Bytes packed, float norm, float range) {}
