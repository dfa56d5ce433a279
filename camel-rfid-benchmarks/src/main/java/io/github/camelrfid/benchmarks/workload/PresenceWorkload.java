package io.github.camelrfid.benchmarks.workload;

import io.github.camelrfid.benchmarks.load.ReaderFrames;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.presence.PresenceRules;
import io.github.camelrfid.presence.PresenceTracker;
import io.github.camelrfid.presence.TagState;
import java.time.Duration;
import java.time.Instant;
import java.util.SplittableRandom;

/** Feeds a presence tracker with reads of a fixed set of tags in random order. No tag ever departs. */
final class PresenceWorkload implements Workload {
    private static final String READER = "shelf";
    private static final int READS_PER_ROUND = 1000;

    private final PresenceTracker tracker =
            new PresenceTracker(PresenceRules.DEFAULT.withDepartAfter(Duration.ofDays(1)), event -> {});
    private final SplittableRandom random = new SplittableRandom(1);
    private final int tags;
    private final ReadCounter counter;

    PresenceWorkload(int tags, ReadCounter counter) {
        this.tags = tags;
        this.counter = counter;
    }

    @Override
    public void start() {
        Instant now = Instant.now();
        for (int serial = 0; serial < tags; serial++) {
            read(serial, now);
        }
    }

    @Override
    public void feed(long reads) {
        for (long left = reads; left > 0; left -= READS_PER_ROUND) {
            Instant now = Instant.ofEpochMilli(System.currentTimeMillis());
            for (int i = 0; i < Math.min(left, READS_PER_ROUND); i++) {
                read(random.nextInt(tags), now);
            }
            tracker.tick(READER, now);
        }
        counter.add(reads);
    }

    private void read(int serial, Instant time) {
        TagRead read = new TagRead(TagType.GEN2, TagId.of(ReaderFrames.sgtin(serial)), 0x3000, 1, -55, null);
        tracker.read(TagEvent.of(read, READER, time), READER);
    }

    @Override
    public void stop() {
        long known = tracker.present().mapToLong(TagState::readCount).sum();
        if (tracker.size() != tags || known != tags + counter.count()) {
            throw new IllegalStateException("The tracker has " + known + " reads of " + tracker.size() + " tags, not "
                    + (tags + counter.count()) + " of " + tags);
        }
    }
}
