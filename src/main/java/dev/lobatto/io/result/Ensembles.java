package dev.lobatto.io.result;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An {@link Ensemble} for each variable and frame. They are stored in the order of the frames, as {@code FRAME VARIABLE}. */
final class Ensembles {
    private final Map<String, List<Ensemble>> byVariable = new LinkedHashMap<>();

    /** Returns those of a variable, by their frame. */
    List<Ensemble> of(String variable) {
        return byVariable.getOrDefault(variable, List.of());
    }

    Ensemble of(String variable, int frame, int length) {
        List<Ensemble> byFrame = byVariable.get(variable);
        if (byFrame == null) {
            byFrame = new ArrayList<>();
            byVariable.put(variable, byFrame);
        }
        if (frame == byFrame.size()) {
            byFrame.add(new Ensemble(length));
        }
        return byFrame.get(frame);
    }

    private Map<String, Ensemble> keyed() {
        Map<String, Ensemble> keyed = new LinkedHashMap<>();
        byVariable.forEach((variable, byFrame) -> {
            for (int frame = 0; frame < byFrame.size(); frame++) {
                keyed.put(frame + " " + variable, byFrame.get(frame));
            }
        });
        return keyed;
    }

    private void join(String key, byte[] packed) {
        String[] words = key.split(" ", 2);
        of(words[1], Integer.parseInt(words[0]), Ensemble.lengthOf(packed)).join(packed);
    }

    Map<String, String> texts() {
        Map<String, String> texts = new LinkedHashMap<>();
        keyed().forEach((key, ensemble) -> texts.put(key, Base64.getEncoder().encodeToString(ensemble.packed())));
        return texts;
    }

    void join(Map<String, String> texts) {
        texts.forEach((key, text) -> join(key, Base64.getDecoder().decode(text)));
    }

    void write(Path file) throws IOException {
        try (var out = new DataOutputStream(new BufferedOutputStream(new FileOutputStream(file.toFile())))) {
            Map<String, Ensemble> keyed = keyed();
            out.writeInt(keyed.size());
            for (Map.Entry<String, Ensemble> entry : keyed.entrySet()) {
                byte[] packed = entry.getValue().packed();
                out.writeUTF(entry.getKey());
                out.writeInt(packed.length);
                out.write(packed);
            }
        }
    }

    void join(Path file) throws IOException {
        try (var in = new DataInputStream(new BufferedInputStream(new FileInputStream(file.toFile())))) {
            for (int left = in.readInt(); left > 0; left--) {
                String key = in.readUTF();
                byte[] packed = new byte[in.readInt()];
                in.readFully(packed);
                join(key, packed);
            }
        }
    }
}
