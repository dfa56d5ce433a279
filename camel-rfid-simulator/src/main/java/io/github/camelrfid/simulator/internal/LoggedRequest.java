package io.github.camelrfid.simulator.internal;

import java.util.Optional;

/** An entry of the {@link RequestLog}. The Javadoc of the public record {@code Request} explains the fields. */
public record LoggedRequest(int code, int action, String data, boolean change, Optional<String> fault) {}
