package io.github.camelrfid.gateway.output;

import io.github.camelrfid.gateway.site.OutputSettings;
import io.github.camelrfid.gateway.site.SiteFileSecrets;
import io.github.camelrfid.internal.concurrent.LogThrottle;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.Clock;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Remembers whether an output can deliver its events, and logs when that changes. Only the output's own thread may
 * report successes and failures.
 */
final class OutputHealth {
    private static final Logger LOG = LoggerFactory.getLogger(OutputHealth.class);

    /** A failure, with a message that contains no secret. */
    record Failure(String message, Instant time) {}

    private final OutputSettings settings;
    private final SiteFileSecrets secrets;
    private final Clock clock;
    private final LogThrottle warnings = new LogThrottle();
    private volatile boolean failing;
    private volatile @Nullable Failure lastFailure;
    private boolean failureLogged;

    OutputHealth(OutputSettings settings, SiteFileSecrets secrets, Clock clock) {
        this.settings = settings;
        this.secrets = secrets;
        this.clock = clock;
    }

    void onFailure(Throwable failure) {
        String message = TextUtils.printable(secrets.mask(FailureMessages.describe(failure)));
        lastFailure = new Failure(message, clock.instant());
        if (!failureLogged && warnings.tryAcquire()) {
            failureLogged = true;
            LOG.warn(
                    "The {} ({}) cannot deliver: {}. Its events wait on disk, and the gateway keeps retrying",
                    settings,
                    secrets.mask(settings.destination().toString()),
                    message);
        }
        failing = true;
    }

    void onSuccess() {
        if (failureLogged) {
            LOG.info("The {} works again", settings);
        }
        failureLogged = false;
        failing = false;
    }

    boolean isFailing() {
        return failing;
    }

    @Nullable
    Failure lastFailure() {
        return lastFailure;
    }
}
