package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.codec.Frame;
import java.util.List;
import java.util.Optional;

/**
 * The frames that were received for a request.
 *
 * @param frames the frames in the order of their arrival
 * @param complete whether the reply's last frame arrived
 * @param hadNoise whether invalid bytes arrived during the wait. They may have been a damaged frame of this reply
 */
public record Reply(List<Frame> frames, boolean complete, boolean hadNoise) {
    Optional<Frame> lastFrame() {
        return complete ? Optional.of(frames.get(frames.size() - 1)) : Optional.empty();
    }
}
