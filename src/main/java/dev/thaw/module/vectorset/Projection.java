package dev.thaw.module.vectorset;

import dev.thaw.bytes.Bytes;

/**
 * What {@code VADD ... REDUCE} multiplies each vector by.
 *
 * @param matrix little-endian floats, in a row of {@code inputs} for each dimension of the set
 */
record Projection(int inputs, Bytes matrix) {
    int outputs() {
        return matrix.length() / Float.BYTES / inputs;
    }

    float at(int row, int column) {
        return VectorSpace.floatAt(matrix, row * inputs + column);
    }

    float[] apply(float[] vector) {
        float[] reduced = new float[outputs()];
        for (int row = 0; row < reduced.length; row++) {
            for (int column = 0; column < inputs; column++) {
                reduced[row] += vector[column] * at(row, column);
            }
        }
        return reduced;
    }
}
