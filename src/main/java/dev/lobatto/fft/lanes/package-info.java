/**
 * The Java FFT, which transforms one line in each vector lane.
 *
 * <p>A {@code Program} is a list of generated passes over one block of lanes. A {@code LineSweep} feeds it the blocks of an
 * array, transposing them where the lines are not side by side. A long line that has no neighbours is folded into a
 * matrix whose columns fill the lanes. The arithmetic depends on the shape alone, never on the vector width or the back
 * end, so all of those give the same bits.
 */
package dev.lobatto.fft.lanes;
