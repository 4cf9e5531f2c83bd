package dev.lobatto.cli;

import dev.lobatto.io.result.ResultFolder;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Checkpoints;
import java.io.IOException;
import java.nio.file.Path;

/** Chooses and claims the folder of a run: a new one, one to overwrite, or that of a run to resume. */
final class RunFolder {
    private static final Path DEFAULT_PARENT = Path.of("out");

    private RunFolder() {}

    static ResultFolder claim(CommandOptions arguments) throws IOException {
        String name = String.valueOf(arguments.file().getFileName()).replaceAll("\\.[^.]*$", "");
        if (arguments.out == null && !arguments.resume) {
            return ResultFolder.claimNew(DEFAULT_PARENT, name);
        }
        Path path = arguments.out != null ? arguments.out : latestInterrupted(name);
        boolean interrupted = Checkpoints.in(path).exists();
        if (arguments.resume && !interrupted && ResultFolder.holdsResults(path)) {
            throw new InvalidInputException(
                    path + ": there is no checkpoint here, so the run has finished and there is nothing"
                            + " to resume; use --overwrite to run it again");
        }
        ResultFolder folder = ResultFolder.claim(path, arguments.overwrite || interrupted);
        // Asked only now, so that a folder in which a run is still going is refused for that reason.
        if (interrupted && !arguments.overwrite && !arguments.resume) {
            folder.close();
            throw new InvalidInputException(
                    path + ": this folder holds an interrupted run; go on with --resume, start again"
                            + " with --overwrite, or choose another --out");
        }
        if (interrupted && arguments.overwrite) {
            Checkpoints.in(path).discard();
        }
        return folder;
    }

    private static Path latestInterrupted(String name) {
        return ResultFolder.earlier(DEFAULT_PARENT, name).reversed().stream()
                .filter(path -> Checkpoints.in(path).exists())
                .findFirst()
                .orElseThrow(() -> new InvalidInputException("no interrupted run of this file was found in "
                        + DEFAULT_PARENT + "; name its folder with --out"));
    }
}
