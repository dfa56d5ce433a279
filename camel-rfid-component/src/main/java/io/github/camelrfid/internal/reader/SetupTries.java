package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.session.Conversation;
import io.github.camelrfid.internal.session.Request;
import java.util.ArrayList;
import java.util.List;

/**
 * Counts the tries of a setup that meets silence. Each try looks first, and so goes on behind a change that took effect. It
 * is used in the reader's turn.
 */
final class SetupTries {
    private static final int MOST = 3;

    private final List<Request> unansweredChanges = new ArrayList<>();
    private long epoch;
    private int brokenChanges;
    private int brokenLooks;

    /** Gives the changes that have had no answer since this connect. */
    List<Request> begin(long epochNow) {
        if (epoch != epochNow) {
            epoch = epochNow;
            unansweredChanges.clear();
            brokenLooks = 0;
        }
        return unansweredChanges;
    }

    /** An outage does not count, unless it follows a change: that may be what cuts the link each time. */
    boolean mayGoOnAfter(Conversation broken) {
        broken.unansweredChange().ifPresent(unansweredChanges::add);
        if (broken.changed()) {
            return ++brokenChanges < MOST;
        }
        return broken.station().epoch() != epoch || ++brokenLooks < MOST;
    }

    void end() {
        unansweredChanges.clear();
        brokenChanges = 0;
        brokenLooks = 0;
    }
}
