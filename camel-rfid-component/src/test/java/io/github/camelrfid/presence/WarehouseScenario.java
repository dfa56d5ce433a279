package io.github.camelrfid.presence;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * A seeded simulation of three zones with one reader each. Each tag arrives at the dock, moves to the shelf, moves to
 * the exit and departs. The next zone's reader also reads the tag, with a signal that is 2 dB weaker. Every two
 * minutes, one reader is offline for 20 seconds.
 */
final class WarehouseScenario {
    static final int TAGS = 300;

    private static final List<String> ZONES = List.of("dock", "shelf", "exit");
    private static final int SILENT = 0;
    /** The RSSI, indexed by the tag's zone and then by the reader's zone. */
    private static final int[][] SIGNAL_DBM = {{-50, -52, SILENT}, {-62, -50, -52}, {-52, SILENT, -50}};

    private static final long OUTAGE_EVERY = 120_000;
    private static final long OUTAGE_START = 60_000;
    private static final long OUTAGE_END = 80_000;
    private static final long END = 900_000;
    /** For this many milliseconds after its arrival, a tag is in the doorway, where only the dock's reader sees it. */
    private static final long DOORWAY = 2000;

    /** An arrival, move or departure: either what really happened or what the tracker reported. */
    record Step(String what, long millis) {}

    /** Four times for each tag, in milliseconds: when it enters each of the three zones, and when it departs. */
    private final long[][] script = new long[TAGS][4];

    private final Map<TagId, List<Step>> reported = new HashMap<>();
    private final PresenceTracker tracker;
    private final Random random;
    private final double missRate;
    private final double noiseDb;

    WarehouseScenario(PresenceRules rules, long seed, double missRate, double noiseDb) {
        this.tracker = new PresenceTracker(rules, this::record);
        ZONES.forEach(tracker::declareZone);
        this.random = new Random(seed);
        this.missRate = missRate;
        this.noiseDb = noiseDb;
        for (long[] times : script) {
            times[0] = clearOfOutages(random.nextInt(500_000));
            times[1] = clearOfOutages(times[0] + 15_000 + random.nextInt(45_000));
            times[2] = clearOfOutages(times[1] + 15_000 + random.nextInt(45_000));
            times[3] = times[2] + 15_000 + random.nextInt(45_000);
        }
        for (long millis = 0; millis < END; millis += TrackerFixture.STEP_MILLIS) {
            for (int reader = 0; reader < ZONES.size(); reader++) {
                step(reader, millis + 60L * reader);
            }
        }
    }

    List<Step> truth(int tag) {
        long[] times = script[tag];
        return List.of(
                new Step("arrived dock", times[0]),
                new Step("moved dock shelf", times[1]),
                new Step("moved shelf exit", times[2]),
                new Step("departed exit", times[3]));
    }

    List<Step> reported(int tag) {
        return reported.getOrDefault(TrackerFixture.id(tag), List.of());
    }

    /**
     * Returns {@code millis}, or a time 30 seconds later if {@code millis} is during or near a reader outage. This
     * keeps tags from entering a zone while its reader is offline, which no tracker could detect.
     */
    private static long clearOfOutages(long millis) {
        long phase = millis % OUTAGE_EVERY;
        return phase > OUTAGE_START - 6000 && phase < OUTAGE_END + 4000 ? millis + 30_000 : millis;
    }

    /**
     * Simulates what one reader does at the given time. The shelf's reader pushes its reads, and the other readers are
     * polled. A reader that is offline reports nothing. If it is the shelf's reader, the tracker is also told to pause
     * it.
     */
    private void step(int reader, long millis) {
        String name = ZONES.get(reader);
        long phase = millis % OUTAGE_EVERY;
        boolean pushes = name.equals("shelf");
        if (phase >= OUTAGE_START && phase < OUTAGE_END && millis / OUTAGE_EVERY % ZONES.size() == reader) {
            if (pushes) {
                tracker.pause(name);
            }
            return;
        }
        for (int tag = 0; tag < TAGS; tag++) {
            int dbm = signalDbm(script[tag], reader, millis);
            if (dbm != SILENT && random.nextDouble() >= missRate) {
                int rssiDbm = (int) Math.round(dbm + noiseDb * random.nextGaussian());
                tracker.read(TrackerFixture.event(tag, name, rssiDbm, millis), name);
            }
        }
        Instant now = TrackerFixture.START.plusMillis(millis);
        if (pushes) {
            tracker.tick(name, now);
        } else {
            tracker.round(name, now.minusMillis(50), now, Duration.ofMillis(150));
        }
    }

    private static int signalDbm(long[] times, int reader, long millis) {
        if (millis < times[0] || millis >= times[3] || (reader != 0 && millis < times[0] + DOORWAY)) {
            return SILENT;
        }
        return SIGNAL_DBM[(millis >= times[1] ? 1 : 0) + (millis >= times[2] ? 1 : 0)][reader];
    }

    private void record(TagEvent event) {
        String what = event.type() + (event.fromZone() == null ? "" : " " + event.fromZone()) + " " + event.zone();
        reported.computeIfAbsent(event.tagId(), id -> new ArrayList<>())
                .add(new Step(
                        what,
                        Duration.between(TrackerFixture.START, event.time()).toMillis()));
    }
}
