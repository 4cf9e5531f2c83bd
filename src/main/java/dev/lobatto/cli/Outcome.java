package dev.lobatto.cli;

import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Summary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Everything that a command has to say. It is filled as the command goes, so a failure keeps what came before it. */
final class Outcome {
    final List<Warning> warnings = new ArrayList<>();
    final List<Member> members = new ArrayList<>();
    Optional<Fault> fault = Optional.empty();
    Optional<Summary> summary = Optional.empty();
    Optional<String> text = Optional.empty();
    Optional<Path> folder = Optional.empty();
    List<String> files = List.of();
    double planSeconds;
    double executeSeconds;

    /** Keeps the first fault: any later one is a consequence. */
    void fail(Fault cause) {
        fault = fault.or(() -> Optional.of(cause));
    }

    Status status() {
        return fault.map(Fault::status).orElse(Status.OK);
    }

    Optional<String> error() {
        return fault.map(Fault::message);
    }
}
