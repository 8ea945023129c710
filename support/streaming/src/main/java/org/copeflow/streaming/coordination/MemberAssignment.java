package org.copeflow.streaming.coordination;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Which of a run's members, by their index, are this process's to step. It may change at any moment. */
public interface MemberAssignment {
    /** Those that are not finished. */
    Set<Integer> mine();

    /** To be called once the broker has all of a member's results. */
    void finish(int member);

    boolean allFinished();

    /** For a process that has the run to itself. */
    static MemberAssignment all(int members) {
        Set<Integer> left =
                IntStream.range(0, members).boxed().collect(Collectors.toCollection(ConcurrentHashMap::newKeySet));
        return new MemberAssignment() {
            @Override
            public Set<Integer> mine() {
                return Set.copyOf(left);
            }

            @Override
            public void finish(int member) {
                left.remove(member);
            }

            @Override
            public boolean allFinished() {
                return left.isEmpty();
            }
        };
    }
}
