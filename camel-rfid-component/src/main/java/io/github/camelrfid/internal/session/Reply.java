package io.github.camelrfid.internal.session;

import java.util.List;

/**
 * What came for a request.
 *
 * @param frames in their order
 * @param complete whether the last frame came
 * @param noisy whether damaged bytes came meanwhile, which may have been one of its frames
 */
public record Reply(List<Frame> frames, boolean complete, boolean noisy) {}
