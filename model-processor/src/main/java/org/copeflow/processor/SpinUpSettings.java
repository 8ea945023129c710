package org.copeflow.processor;

import java.util.List;
import org.copeflow.processor.ProcessorSettings.Member;

/**
 * How the members may shorten or share their spin-up.
 *
 * @param tolerance the relative change of the annual means at which a spin-up stops; 0 to take all its years
 * @param shared for each model and species, the member that is spun up for all of them; empty if each has its own spin-up
 */
public record SpinUpSettings(double tolerance, List<Member> shared) {
    /** Every member takes every year, with its own parameters and forcing. */
    public static final SpinUpSettings FIXED = new SpinUpSettings(0, List.of());

    public boolean isFixed() {
        return tolerance == 0 && shared.isEmpty();
    }

    /** The member that is stepped in another's place during the spin-up. */
    public Member standIn(Member member) {
        return shared.stream()
                .filter(each -> each.model().name().equals(member.model().name())
                        && each.species().equals(member.species()))
                .findFirst()
                .orElse(member);
    }
}
