package dev.lobatto.batch;

import java.util.ArrayList;
import java.util.List;

/**
 * Cuts the work of a cluster into waves of tasks, one task for each core, so that the results of a wave fit into so many
 * bytes. The tasks shrink first, to one block of lanes; then there are fewer of them; and last one task has part of a block.
 */
public final class Waves {
    private static final int TASKS_PER_CORE = 8;
    private static final int MOST_MEMBERS_PER_TASK = 4096;

    private final ComputeCluster.Work work;
    private final double mostBytes;
    private final int asked;
    private double bytesEach;
    private int next;

    /** Takes the members that a task should have if their results fit, or 0 to have that chosen. */
    public Waves(ComputeCluster.Work work, double mostBytes, int membersPerTask) {
        this.work = work;
        this.mostBytes = mostBytes;
        asked = membersPerTask;
        bytesEach = work.bytesEach();
        next = work.first();
    }

    public boolean hasNext() {
        return next < work.end();
    }

    /** Returns for each task its first member, and the one after its last. Cores may come and go between waves. */
    public List<int[]> next(int cores) {
        int fitting = (int) Math.max(1, mostBytes / bytesEach);
        double share = (double) (work.end() - work.first()) / cores / TASKS_PER_CORE;
        int lanes = work.lanes();
        int blocks = asked > 0
                ? Math.ceilDiv(asked, lanes)
                : Math.clamp(
                        fitting / cores / lanes, 1, (int) Math.ceil(Math.min(share, MOST_MEMBERS_PER_TASK) / lanes));
        int size = fitting < lanes ? fitting : lanes * Math.min(blocks, fitting / lanes);
        List<int[]> wave = new ArrayList<>();
        while (hasNext() && wave.size() < Math.min(cores, fitting / size)) {
            wave.add(new int[] {next, Math.min(next + size, work.end())});
            next = wave.getLast()[1];
        }
        return wave;
    }

    /** Learns what a wave has sent. Warnings, failures and long branches make that more than was expected. */
    public void measured(List<int[]> wave, double bytes) {
        bytesEach = Math.max(bytesEach, bytes / (wave.getLast()[1] - wave.getFirst()[0]));
    }
}
