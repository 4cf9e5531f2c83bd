package dev.lobatto.plan;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The input is wrong, too large, or asks for something that is not supported. */
public final class InvalidInputException extends LobattoException {
    private static final long serialVersionUID = 1;

    private final String reason;
    private final @Nullable Place place;

    /** Creates an error that belongs to no single place in the input. */
    public InvalidInputException(String reason) {
        super(reason, null);
        this.reason = reason;
        this.place = null;
    }

    /** Creates an error about one key of a problem, such as {@code time.step} or {@code equations[0]}. */
    public InvalidInputException(String key, String reason) {
        this(Place.of(key), reason);
    }

    /** Creates an error about one place in a problem. */
    public InvalidInputException(Place place, String reason) {
        super(place + ": " + reason + place.excerpt(), null);
        this.reason = reason;
        this.place = place;
    }

    /** Returns the cause and the remedy, without the place. */
    public String reason() {
        return reason;
    }

    /** Returns where in the problem the fault lies, if it lies in one place. */
    public Optional<Place> place() {
        return Optional.ofNullable(place);
    }
}
