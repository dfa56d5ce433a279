package io.github.camelrfid.simulator.internal;

import java.util.Optional;

/** An entry of the {@link RequestLog}. The public {@code Request} has the same components and describes them. */
public record LoggedRequest(int code, int action, String data, boolean change, Optional<String> fault) {}
