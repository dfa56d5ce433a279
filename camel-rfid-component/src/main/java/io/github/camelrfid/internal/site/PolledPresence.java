package io.github.camelrfid.internal.site;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.delivery.Emitter;
import io.github.camelrfid.internal.delivery.Poll;
import io.github.camelrfid.presence.PresenceTracker;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Presence for a reader that is polled. Only a complete round shows that a tag is absent. */
final class PolledPresence implements Emitter {
    /** A scheduler is never on time, and with a very short delay that is most of the wait. */
    private static final Duration LATENESS = Duration.ofMillis(50);

    private final Site site;
    private final Post post;
    private final Duration longestWait;

    PolledPresence(Site site, Post post, Duration pollDelay) {
        this.site = site;
        this.post = post;
        this.longestWait = pollDelay.plus(LATENESS);
    }

    @Override
    public void pushed(List<TagEvent> reads, Output out) {
        site.report(post, reads, System.nanoTime(), tracker -> {}, post);
    }

    @Override
    public void polled(Poll poll, Output out) {
        site.report(post, poll.reads(), poll.endNanos(), tracker -> count(poll, tracker), out);
    }

    private void count(Poll poll, PresenceTracker tracker) {
        if (!poll.complete() || post.radio.isOff()) {
            tracker.pause(post.name());
        } else if (!poll.backlog()) {
            Instant start = poll.end().minusNanos(poll.endNanos() - poll.startNanos());
            tracker.round(post.name(), start, poll.end(), longestWait);
        }
    }

    @Override
    public void interrupted() {
        site.report(post, List.of(), System.nanoTime(), tracker -> tracker.pause(post.name()), post);
    }

    @Override
    public void close(Output out) {
        site.leave(post);
    }
}
