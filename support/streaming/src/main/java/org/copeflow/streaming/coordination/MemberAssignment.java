package org.copeflow.streaming.coordination;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The indices of the ensemble members that this process must step. A rebalance may change them at any moment. */
public interface MemberAssignment {
    /** The members assigned to this process that have not finished. */
    Set<Integer> assigned();

    /** Marks a member as finished. Call it only after the broker has acknowledged all of the member's results. */
    void finish(int member);

    boolean allFinished();

    /** Assigns every member to this process, for a run with a single worker. */
    static MemberAssignment all(int members) {
        Set<Integer> unfinished =
                IntStream.range(0, members).boxed().collect(Collectors.toCollection(ConcurrentHashMap::newKeySet));
        return new MemberAssignment() {
            @Override
            public Set<Integer> assigned() {
                return Set.copyOf(unfinished);
            }

            @Override
            public void finish(int member) {
                unfinished.remove(member);
            }

            @Override
            public boolean allFinished() {
                return unfinished.isEmpty();
            }
        };
    }
}
