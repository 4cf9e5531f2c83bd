package dev.lobatto.discrete.box;

import java.util.ArrayList;
import java.util.List;

/**
 * The Stokes problem within a cluster: {@code H_c u_c + gamma_c dp/dx_c = f_c} and {@code sum delta_c du_c/dx_c = g}, where
 * each H_c has only even derivatives.
 */
record Flow(Member pressure, List<Component> components) {
    /**
     * One velocity.
     *
     * @param own the terms of H
     */
    record Component(Member member, int axis, BoxTerm divergence, BoxTerm gradient, List<BoxTerm> own) {}

    /** Picks the terms of that form. A field whose equation lacks the matching gradient gets one of weight zero. */
    static Flow of(List<Member> members, List<BoxTerm> terms) {
        Member pressure =
                members.stream().filter(Member::isMultiplier).findFirst().orElseThrow();
        List<Component> components = new ArrayList<>();
        for (Member member : members) {
            terms.stream()
                    .filter(term -> term.block() == pressure.equation()
                            && term.variable() == member.variable()
                            && term.orders().total() == 1)
                    .findFirst()
                    .ifPresent(divergence -> components.add(component(pressure, member, divergence, terms)));
        }
        return new Flow(pressure, components);
    }

    /** Returns the terms that were picked. */
    List<BoxTerm> terms() {
        List<BoxTerm> terms = new ArrayList<>();
        for (Component component : components) {
            terms.addAll(component.own);
            terms.add(component.divergence);
            terms.add(component.gradient);
        }
        return BoxTerm.merge(terms);
    }

    /** Returns whether the normal velocity is given on every wall. Only then is the weak gradient the true one. */
    boolean isClosed(Box box) {
        return components.stream().allMatch(component -> isClosed(box, component));
    }

    static boolean isClosed(Box box, Component component) {
        for (int i = 0; i < box.walled.length; i++) {
            AxisTest test = component.member.test(i);
            if (box.walled[i] == component.axis
                    && !(test.low().contains(0) && test.high().contains(0))) {
                return false;
            }
        }
        return true;
    }

    private static Component component(Member pressure, Member member, BoxTerm divergence, List<BoxTerm> terms) {
        BoxTerm gradient = new BoxTerm(member.equation(), pressure.variable(), divergence.orders(), 0);
        List<BoxTerm> own = new ArrayList<>();
        for (BoxTerm term : terms) {
            if (term.with(0).equals(gradient.with(0))) {
                gradient = term;
            } else if (term.block() == member.equation() && term.variable() == member.variable() && term.isEven()) {
                own.add(term);
            }
        }
        return new Component(
                member, Integer.numberOfTrailingZeros(divergence.orders().axes()), divergence, gradient, own);
    }
}
