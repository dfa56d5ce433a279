package io.github.camelrfid.internal.session;

import static io.github.camelrfid.testing.Rig.until;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TurnTest {
    private static final long LONG = HOURS.toNanos(1);
    private static final long SHORT = MILLISECONDS.toNanos(100);

    private final Turn turn = new Turn();
    private final List<String> served = new CopyOnWriteArrayList<>();

    /** Asks on a thread of its own, and is in line when its constructor returns. */
    private final class Waiter {
        final AtomicInteger looks = new AtomicInteger();
        final FutureTask<Boolean> outcome;
        final Thread thread;
        volatile boolean cancelled;

        Waiter(String name, long limitNanos) {
            outcome = new FutureTask<>(() -> {
                boolean taken = turn.take(limitNanos, () -> looks.incrementAndGet() > 0 && cancelled);
                if (taken) {
                    served.add(name);
                    turn.release();
                }
                return taken;
            });
            thread = new Thread(outcome);
            thread.start();
            until(() -> looks.get() > 0);
        }

        boolean gotItsTurn() throws Exception {
            return outcome.get(60, SECONDS);
        }
    }

    @BeforeEach
    void takeTheTurn() throws InterruptedException {
        assertThat(turn.take(0, () -> false)).isTrue();
    }

    @Test
    void aWaiterKeepsItsPlaceThroughAnInventoryThatOutlastsItsLimit() throws Exception {
        turn.inventory(true);
        Waiter first = new Waiter("first", SHORT);
        Waiter second = new Waiter("second", LONG);
        until(() -> first.looks.get() > 6);

        turn.release();

        assertThat(second.gotItsTurn()).isTrue();
        assertThat(served).containsExactly("first", "second");
    }

    @Test
    void oneThatHasWaitedTooLongOrIsInterruptedLeavesTheLineToTheNext() throws Exception {
        Waiter impatient = new Waiter("impatient", SHORT);
        Waiter interrupted = new Waiter("interrupted", LONG);
        Waiter last = new Waiter("last", LONG);

        assertThat(impatient.gotItsTurn()).isFalse();
        interrupted.thread.interrupt();
        assertThatThrownBy(interrupted::gotItsTurn).hasCauseInstanceOf(InterruptedException.class);
        assertThat(served).isEmpty();
        turn.release();

        assertThat(last.gotItsTurn()).isTrue();
        assertThat(turn.free()).isTrue();
    }

    @Test
    void aStoppedEndpointDoesNotWaitOutAnothersEndlessInventory() throws Exception {
        turn.inventory(true);
        Waiter poll = new Waiter("poll", SHORT);

        poll.cancelled = true;

        assertThat(poll.gotItsTurn()).isFalse();
    }

    @Test
    void whoHasTheTurnMayTakeItAgainAndKeepsItUntilTheLastRelease() throws Exception {
        Waiter other = new Waiter("other", LONG);
        assertThat(turn.take(0, () -> false)).isTrue();

        turn.release();
        int looks = other.looks.get();
        until(() -> other.looks.get() > looks + 1);
        assertThat(served).isEmpty();
        turn.release();

        assertThat(other.gotItsTurn()).isTrue();
    }
}
