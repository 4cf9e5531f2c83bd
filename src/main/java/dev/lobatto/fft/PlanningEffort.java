package dev.lobatto.fft;

/** How much time to spend before the first result in order to make the later ones faster. */
public enum PlanningEffort {
    /** Plans at once. For transforms that run for less than a few seconds in all. */
    QUICK,

    /** Times the candidates, which can take seconds. What FFTW learns is kept for later runs. */
    MEASURE
}
