package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.fft.lines.FourierLines;
import dev.lobatto.fft.lines.ModeWeights;
import dev.lobatto.simd.Lanes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Pointwise functions of Fourier series, from coefficients to coefficients: what {@link FourierLines#synthesize} of each
 * input, a kernel on the grid and {@link FourierLines#analyze} of each output would give. One block of lines goes all the
 * way while it is in cache, and its grid values are never put in order.
 *
 * <p>Planes have the shape [outer][modes][lanes], with the lanes of the kernel. The kernel loads input i from slot i and
 * stores output o in slot {@code inputs + o}. An instance allocates nothing and serves one thread at a time.
 */
public final class FourierProducts {
    private final int outer;
    private final int slab;
    private final int tileOuter;
    private final int inputs;
    private final Program[] sides;
    private final Frame[] planes;
    private final @Nullable Window source;
    private final @Nullable Window target;
    private final Frame tile = new Frame();
    private final Program middle;

    /** Returns whether a shape can be planned, and fills the lanes of the back end. */
    public static boolean suits(int modes, int points, int outer, int lanes, Backend backend) {
        boolean fills = lanes > 1
                ? lanes == PassDraft.lanesFor(backend, lanes)
                : PassDraft.lanesFor(backend, Math.min(outer, modes)) > 1;
        // An odd radix would leave a sequence half empty, and the kernel would turn its zeros into anything.
        return fills && Radices.roughPart(points) == 1 && Radices.light().ofRealPass(points) % 2 == 0;
    }

    /** Plans a shape that {@link #suits}. */
    public FourierProducts(
            int modes,
            int points,
            int outer,
            List<ModeWeights> inputWeights,
            KernelBuilder kernel,
            List<ModeWeights> outputWeights,
            Backend backend) {
        int lanes = Lanes.width();
        this.outer = outer;
        slab = modes * kernel.lanes();
        inputs = inputWeights.size();
        tileOuter = lanes / kernel.lanes();
        Operand operand = new Operand(modes, Operand.Packing.SPLIT);
        source = tileOuter > 1 ? Window.transposed(Frame.IN, operand, 1, lanes, backend) : null;
        target = tileOuter > 1 ? Window.transposed(Frame.OUT, operand, 1, lanes, backend) : null;

        Radices radices = Radices.light();
        int radix = radices.ofRealPass(points);
        Ladder ladder = new Ladder(points / radix, radix / 2, lanes, backend, radices.of(points / radix));
        HermitianLevel level = new HermitianLevel(new RealSeries(modes, points, 1.0 / points), radix, ladder);
        GridLevel grid = new GridLevel(ladder, kernel, inputs, outputWeights.size());
        middle = grid.program();

        sides = new Program[inputs + outputWeights.size()];
        planes = new Frame[sides.length];
        for (int side = 0; side < sides.length; side++) {
            int field = side < inputs ? side : side - inputs;
            int depth = grid.takesBottomOf(field) ? ladder.bottom() : ladder.bottom() + 1;
            List<Stage> stages = new ArrayList<>();
            if (side < inputs) {
                Port port = source == null ? operand.port(Frame.IN, lanes) : source.port();
                stages.addAll(level.passes(true, port, inputWeights.get(field)));
                stages.addAll(ladder.inPlace(0, depth, 1, true));
            } else {
                Port port = target == null ? operand.port(Frame.OUT, lanes) : target.port();
                stages.addAll(ladder.inPlace(0, depth, -1, false));
                stages.addAll(level.passes(false, port, outputWeights.get(field).times(grid.factorOf(field))));
            }
            sides[side] = new Program(stages);
            sides[side].frame.bind(Frame.WORK, middle.frame, Frame.WORK, grid.placeOf(field));
            planes[side] = new Frame();
        }
    }

    /** Says where the cosine and sine planes of a slot of the kernel lie. Outputs must not overlap inputs. */
    public void bind(int slot, double[] a, int aAt, double[] b, int bAt) {
        int first = slot < inputs ? Frame.IN : Frame.OUT;
        planes[slot].bind(first, a, aAt);
        planes[slot].bind(first + 1, b, bAt);
    }

    /** Returns the number of tiles of lines. Instances on several threads may each take some. */
    public int tiles() {
        return Math.ceilDiv(outer, tileOuter);
    }

    /** Computes the outputs in the tiles [first, end). */
    public void run(double[] uniforms, int first, int end) {
        middle.frame.bind(GridLevel.UNIFORMS, uniforms, 0);
        for (int index = first; index < end; index++) {
            // The last tile overlaps its neighbour.
            int shift = Math.min(index * tileOuter, outer - tileOuter) * slab;
            // The first input goes last, since the grid level finds it in cache and finishes it.
            for (int side = inputs - 1; side >= 0; side--) {
                aim(side, Frame.IN, source, shift);
                if (source != null) {
                    source.copy(tile);
                }
                sides[side].run();
            }
            middle.run();
            for (int side = inputs; side < sides.length; side++) {
                aim(side, Frame.OUT, target, shift);
                sides[side].run();
                if (target != null) {
                    target.copy(tile);
                }
            }
        }
    }

    private void aim(int side, int slot, @Nullable Window window, int shift) {
        Frame frame = window == null ? sides[side].frame : tile;
        frame.bind(slot, planes[side], slot, shift);
        frame.bind(slot + 1, planes[side], slot + 1, shift);
        if (window != null) {
            window.show(0, sides[side].frame);
        }
    }
}
