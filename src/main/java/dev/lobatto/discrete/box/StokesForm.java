package dev.lobatto.discrete.box;

import java.util.ArrayList;
import java.util.List;

/**
 * The Stokes problem within a group: {@code H_c u_c + gamma_c dp/dx_c = f_c} and {@code sum delta_c du_c/dx_c = g}, where
 * each H_c has only even derivatives.
 */
record StokesForm(FieldEquation pressure, List<Component> components) {
    /**
     * One velocity.
     *
     * @param own the terms of H
     */
    record Component(FieldEquation member, int axis, BoxTerm divergence, BoxTerm gradient, List<BoxTerm> own) {}

    /** Picks the terms of that form. A field whose equation lacks the matching gradient gets one of weight zero. */
    static StokesForm of(List<FieldEquation> members, List<BoxTerm> terms) {
        FieldEquation pressure =
                members.stream().filter(FieldEquation::isMultiplier).findFirst().orElseThrow();
        List<Component> components = new ArrayList<>();
        for (FieldEquation member : members) {
            terms.stream()
                    .filter(term -> term.block() == pressure.equation()
                            && term.variable() == member.variable()
                            && term.orders().total() == 1)
                    .findFirst()
                    .ifPresent(divergence -> components.add(component(pressure, member, divergence, terms)));
        }
        return new StokesForm(pressure, components);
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
            TestSpace space = component.member.space(i);
            if (box.walled[i] == component.axis
                    && !(space.low().contains(0) && space.high().contains(0))) {
                return false;
            }
        }
        return true;
    }

    private static Component component(
            FieldEquation pressure, FieldEquation member, BoxTerm divergence, List<BoxTerm> terms) {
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
