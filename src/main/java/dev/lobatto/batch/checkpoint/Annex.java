package dev.lobatto.batch.checkpoint;

import dev.lobatto.job.Snapshot;
import dev.lobatto.problem.Solution;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The end of a {@link StateFile}, from version 3. It holds solutions, so it can be read only for the right problem.
 *
 * @param receipt see {@link Archive#secure}
 * @param sample see {@link Archive#sample}
 * @param blocks the members of a sweep that are under way, or wait for their turn
 */
record Annex(Map<String, String> receipt, Map<Integer, Solution> sample, List<OpenBlock> blocks) {
    static final Annex NONE = new Annex(Map.of(), Map.of(), List.of());

    void write(Encoder out, ResultCodec codec) throws IOException {
        out.table(receipt);
        out.whole(sample.size());
        for (Map.Entry<Integer, Solution> kept : sample.entrySet()) {
            out.whole(kept.getKey());
            codec.write(out, new Journal.Entry("", List.of(kept.getValue())));
        }
        out.whole(blocks.size());
        for (OpenBlock block : blocks) {
            out.whole(block.first());
            out.whole(block.lanes());
            out.whole(block.members().size());
            for (Journal.Entry member : block.members()) {
                codec.write(out, member);
            }
            Snapshot snapshot = block.snapshot().orElseGet(Snapshot::toTake);
            out.arrays(snapshot.numbers());
            out.table(snapshot.texts());
        }
    }

    static Annex read(Decoder in, ResultCodec codec) throws IOException {
        if (in.left() == 0) {
            return NONE;
        }
        Map<String, String> receipt = in.table();
        Map<Integer, Solution> sample = new HashMap<>();
        for (int left = in.count(Long.BYTES); left > 0; left--) {
            sample.put((int) in.whole(), codec.read(in).solutions().getLast());
        }
        List<OpenBlock> blocks = new ArrayList<>();
        for (int left = in.count(Long.BYTES); left > 0; left--) {
            int first = (int) in.whole();
            int lanes = (int) in.whole();
            List<Journal.Entry> members = new ArrayList<>();
            for (int more = in.count(1); more > 0; more--) {
                members.add(codec.read(in));
            }
            Snapshot snapshot = Snapshot.toRestore(in.arrays(), in.table());
            blocks.add(new OpenBlock(
                    first, lanes, members, snapshot.numbers().isEmpty() ? Optional.empty() : Optional.of(snapshot)));
        }
        return new Annex(receipt, sample, blocks);
    }
}
