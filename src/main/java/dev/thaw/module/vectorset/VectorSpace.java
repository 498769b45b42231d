package dev.thaw.module.vectorset;

import dev.thaw.bytes.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** What the vectors of one set have in common, and the arithmetic on them, which is in floats as Redis's is. */
record VectorSpace(Quantization quantization, int dimensions) {
    static final int MAX_DIMENSIONS = 1 << 16;

    private static final float STEPS = 127;

    Embedding embed(float[] vector) {
        float squares = 0;
        for (float component : vector) {
            squares += component * component;
        }
        float norm = squares == 0 ? 1 : (float) Math.sqrt(squares);
        float[] components = new float[dimensions];
        float range = 0;
        for (int i = 0; i < dimensions; i++) {
            components[i] = vector[i] / norm;
            range = Math.abs(components[i]) > range ? Math.abs(components[i]) : range;
        }
        if (quantization == Quantization.INT8) {
            for (int i = 0; i < dimensions; i++) {
                float steps = components[i] * (STEPS / range);
                components[i] = Math.copySign((float) Math.round(Math.abs(steps)), steps);
            }
        }
        return pack(components, norm, range);
    }

    /** The inverse of {@link #components}. */
    Embedding pack(float[] components, float norm, float range) {
        byte[] packed = new byte[quantization.bytesFor(dimensions)];
        ByteBuffer floats = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < dimensions; i++) {
            switch (quantization) {
                case F32 -> floats.putFloat(components[i]);
                case INT8 -> packed[i] = (byte) (int) components[i];
                case BIN -> packed[i / Byte.SIZE] |= (byte) (components[i] > 0 ? 1 << (i % Byte.SIZE) : 0);
            }
        }
        return embedding(Bytes.wrap(packed), norm, range);
    }

    /** Drops the range where it means nothing, as Redis then saves whatever its memory held. */
    Embedding embedding(Bytes packed, float norm, float range) {
        return new Embedding(packed, norm, quantization == Quantization.INT8 ? range : 0);
    }

    /** The numbers that are stored: floats, whole numbers of one byte, or 1 and -1. */
    float[] components(Embedding embedding) {
        float[] components = new float[dimensions];
        for (int i = 0; i < dimensions; i++) {
            components[i] = switch (quantization) {
                case F32 -> floatAt(embedding.packed(), i);
                case INT8 -> (byte) embedding.packed().at(i);
                case BIN -> bitAt(embedding.packed(), i) == 1 ? 1 : -1;
            };
        }
        return components;
    }

    /** As near to the vector that was added as its quantization allows. */
    float[] restore(Embedding embedding) {
        float[] vector = components(embedding);
        for (int i = 0; i < dimensions && quantization != Quantization.BIN; i++) {
            float unit = quantization == Quantization.INT8 ? vector[i] * embedding.range() / STEPS : vector[i];
            vector[i] = unit * embedding.norm();
        }
        return vector;
    }

    /** One less the cosine: 0 for the same direction and 2 for the opposite. */
    float distance(Embedding a, Embedding b) {
        return switch (quantization) {
            case F32 -> clamp(1 - dotOfFloats(a.packed(), b.packed()));
            case INT8 ->
                clamp(1 - (float) dotOfBytes(a.packed(), b.packed()) * ((a.range() / STEPS) * (b.range() / STEPS)));
            case BIN -> (float) differentBits(a.packed(), b.packed()) * 2 / (float) dimensions;
        };
    }

    /** The similarity that replies give, from 0 to 1. */
    static double score(float distance) {
        return 1 - distance / 2.0;
    }

    static float floatAt(Bytes floats, int index) {
        int at = index * Float.BYTES;
        return Float.intBitsToFloat(
                floats.at(at) | (floats.at(at + 1) << 8) | (floats.at(at + 2) << 16) | (floats.at(at + 3) << 24));
    }

    private float dotOfFloats(Bytes a, Bytes b) {
        float sum = 0;
        for (int i = 0; i < dimensions; i++) {
            sum += floatAt(a, i) * floatAt(b, i);
        }
        return sum;
    }

    private int dotOfBytes(Bytes a, Bytes b) {
        int sum = 0;
        for (int i = 0; i < dimensions; i++) {
            sum += (byte) a.at(i) * (byte) b.at(i);
        }
        return sum;
    }

    private static int differentBits(Bytes a, Bytes b) {
        int count = 0;
        for (int at = 0; at < a.length(); at += Long.BYTES) {
            count += Long.bitCount(a.longAt(at) ^ b.longAt(at));
        }
        return count;
    }

    private static int bitAt(Bytes bits, int index) {
        return (bits.at(index / Byte.SIZE) >> (index % Byte.SIZE)) & 1;
    }

    /** A vector that holds NaN counts as being at right angles to every other. */
    private static float clamp(float distance) {
        return Float.isNaN(distance) ? 1 : Math.max(0, Math.min(2, distance));
    }
}
