package org.copeflow.models.bandara;

import java.io.IOException;
import org.copeflow.models.common.StateStream;

/**
 * The state of every individual as parallel arrays, for compactness (83 bytes each) and sequential access. Masses are
 * in ug C. Stages count from 0, so adults are 12.
 */
final class Individuals {
    static final int GENES = 5;
    static final int SIZE_GENE = 0;
    static final int LIGHT_GENE = 1;
    static final int RESERVE_GENE = 2;
    static final int ENTRY_GENE = 3;
    static final int EXIT_GENE = 4;

    static final byte ACTIVE = 0;
    static final byte DESCENDING = 1;
    static final byte DIAPAUSE = 2;
    static final byte AFTER_DIAPAUSE = 3;

    static final int FEMALE = 1;
    static final int BOUND_FOR_DIAPAUSE = 2;
    static final int MATED = 4;

    static final int BYTES_EACH = 8 + 4 * (6 + 2 * GENES) + 2 * 4 + 3;

    int count;
    final long[] id; // the key of its random numbers
    final float[] structure; // Wc
    final float[] greatestStructure; // Wx
    final float[] reserve; // Ws
    final float[] entryReserve; // Ws0: the reserve on entering diapause
    final float[] development; // the completed fraction of a non-feeding stage
    final float[] unlaid; // the egg buffer
    final float[] genes; // [individual][gene]
    final float[] mateGenes;
    final short[] depth;
    final short[] diapauseDepth;
    final short[] age; // in steps
    final short[] eggsLaid;
    final byte[] stage;
    final byte[] phase;
    final byte[] traits; // bit flags: FEMALE, BOUND_FOR_DIAPAUSE and MATED

    Individuals(int capacity) {
        id = new long[capacity];
        structure = new float[capacity];
        greatestStructure = new float[capacity];
        reserve = new float[capacity];
        entryReserve = new float[capacity];
        development = new float[capacity];
        unlaid = new float[capacity];
        genes = new float[GENES * capacity];
        mateGenes = new float[GENES * capacity];
        depth = new short[capacity];
        diapauseDepth = new short[capacity];
        age = new short[capacity];
        eggsLaid = new short[capacity];
        stage = new byte[capacity];
        phase = new byte[capacity];
        traits = new byte[capacity];
    }

    boolean has(int i, int trait) {
        return (traits[i] & trait) != 0;
    }

    float gene(int i, int gene) {
        return genes[GENES * i + gene];
    }

    double carbon(int i) {
        return (double) structure[i] + reserve[i] + unlaid[i];
    }

    /** Appends an egg and returns its index. The caller then sets its genes. */
    int addEgg(long newId, float carbon, int newTraits, int newDiapauseDepth) {
        int i = count++;
        id[i] = newId;
        structure[i] = carbon;
        greatestStructure[i] = carbon;
        reserve[i] = 0;
        entryReserve[i] = 0;
        development[i] = 0;
        unlaid[i] = 0;
        depth[i] = 1;
        diapauseDepth[i] = (short) newDiapauseDepth;
        age[i] = 0;
        eggsLaid[i] = 0;
        stage[i] = 0;
        phase[i] = ACTIVE;
        traits[i] = (byte) newTraits;
        return i;
    }

    /** Removes an animal by moving the last one into its slot. */
    void remove(int i) {
        int last = --count;
        id[i] = id[last];
        structure[i] = structure[last];
        greatestStructure[i] = greatestStructure[last];
        reserve[i] = reserve[last];
        entryReserve[i] = entryReserve[last];
        development[i] = development[last];
        unlaid[i] = unlaid[last];
        System.arraycopy(genes, GENES * last, genes, GENES * i, GENES);
        if (has(last, MATED)) {
            System.arraycopy(mateGenes, GENES * last, mateGenes, GENES * i, GENES);
        }
        depth[i] = depth[last];
        diapauseDepth[i] = diapauseDepth[last];
        age[i] = age[last];
        eggsLaid[i] = eggsLaid[last];
        stage[i] = stage[last];
        phase[i] = phase[last];
        traits[i] = traits[last];
    }

    void saveOrRestore(StateStream state) throws IOException {
        state.expect(id.length);
        count = state.sync(count);
        float[][] masses = {structure, greatestStructure, reserve, entryReserve, development, unlaid};
        short[][] shorts = {depth, diapauseDepth, age, eggsLaid};
        byte[][] bytes = {stage, phase, traits};
        for (int i = 0; i < count; i++) {
            id[i] = state.sync(id[i]);
            for (float[] values : masses) {
                values[i] = (float) state.sync(values[i]);
            }
            for (short[] values : shorts) {
                values[i] = (short) state.sync(values[i]);
            }
            for (byte[] values : bytes) {
                values[i] = (byte) state.sync(values[i]);
            }
            for (int at = GENES * i; at < GENES * (i + 1); at++) {
                genes[at] = (float) state.sync(genes[at]);
                mateGenes[at] = has(i, MATED) ? (float) state.sync(mateGenes[at]) : 0;
            }
        }
    }
}
