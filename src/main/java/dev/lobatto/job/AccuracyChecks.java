package dev.lobatto.job;

import dev.lobatto.basis.Basis;
import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.plan.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The checks that a grid does justice to a problem: of the solution's spectra, the known functions and the corners. */
public final class AccuracyChecks {
    private final ResolutionMonitor spectra;
    private final AliasCheck aliases;
    private final DroppedWaves dropped;
    private final CornerCheck corners;
    private final Optional<Warning> unheededMethod;
    private final int automaticAxes;

    /**
     * Compiles the checks.
     *
     * @param resolution the tail of a spectrum at which a size is large enough
     * @param starts whether the starts are data to be checked, and not mere guesses
     */
    public AccuracyChecks(Discretization on, double resolution, boolean starts) {
        spectra = new ResolutionMonitor(on, resolution);
        aliases = new AliasCheck(on, resolution, starts);
        spectra.forwardTo(aliases::show);
        dropped = new DroppedWaves(on, starts);
        corners = new CornerCheck(on);
        List<Basis> asked = on.structure().model().bases();
        int automatic = 0;
        for (int axis = 0; axis < asked.size(); axis++) {
            automatic |= asked.get(axis).size().isEmpty() ? 1 << axis : 0;
        }
        automaticAxes = automatic;
        unheededMethod = LinearMethods.choose(on.structure()).unheededName(on);
    }

    /** Returns the monitor, to which the job shows its states. */
    public ResolutionMonitor spectra() {
        return spectra;
    }

    /** Returns the check of the known functions, which the job repeats when the time or a parameter has moved. */
    public AliasCheck aliases() {
        return aliases;
    }

    /** Returns the check of given values, which the job repeats when a known field has been replaced. */
    public DroppedWaves dropped() {
        return dropped;
    }

    /** Forgets earlier runs, and checks the known functions at the current parameters and time. */
    public void begin(Request request) {
        spectra.reset();
        aliases.begin(request);
        dropped.inspect(request.inputs());
    }

    /** Takes or restores what has been found. */
    public void transfer(Snapshot snapshot) {
        spectra.transfer(snapshot);
        aliases.transfer(snapshot);
    }

    /** Returns the set of axes along which a lane needs more points. */
    public int unresolved(int lane) {
        return spectra.unresolved(lane) | aliases.aliased(lane) | dropped.unresolved(lane);
    }

    /** Returns the set of axes whose size is the planner's to choose. */
    public int automaticAxes() {
        return automaticAxes;
    }

    /** Returns the warnings about the spectra and the known functions of a lane. */
    public List<Warning> resolutionWarnings(int lane) {
        List<Warning> warnings = spectra.warnings(lane);
        addAll(warnings, aliases.warnings(lane));
        addAll(warnings, dropped.warnings(lane));
        return warnings;
    }

    /** Returns the warnings of a lane. The spectra of one that has failed say nothing about its grid. */
    public List<Warning> warnings(int lane, boolean failed) {
        List<Warning> warnings = failed ? new ArrayList<>(aliases.warnings(lane)) : resolutionWarnings(lane);
        addAll(warnings, corners.warnings(spectra, lane));
        if (unheededMethod.isPresent()) {
            warnings.add(unheededMethod.get());
        }
        return warnings;
    }

    /** Most members have no warnings, and adding none would copy them. */
    private static void addAll(List<Warning> warnings, List<Warning> more) {
        if (!more.isEmpty()) {
            warnings.addAll(more);
        }
    }
}
