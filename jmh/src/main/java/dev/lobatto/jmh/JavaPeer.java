package dev.lobatto.jmh;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;

/** Serves a workload on one thread as a peer of the scoreboard: {@code JavaPeer WORKLOAD ANSWER_FILE}. */
public final class JavaPeer {
    private JavaPeer() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        Workload workload = Workload.named(args[0], 1);
        workload.warmUp();
        workload.writeAnswer(Path.of(args[1]));
        System.out.println("ready");
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String seconds = requests.readLine(); seconds != null; seconds = requests.readLine()) {
            System.out.println(workload.repeatFor((long) (1e9 * Double.parseDouble(seconds))));
        }
    }
}
