package io.github.camelrfid.simulator.internal;

import java.time.Duration;
import java.util.Set;

/**
 * Describes a fault that a simulated reader injects, and when it does so.
 *
 * @param duration the length of a delay or a timed silence
 * @param status the failure status that {@link Kind#REFUSE} replies with
 */
public record FaultRule(Kind kind, Duration duration, int status, Trigger trigger) {

    /** A made-up command code that stands for pushed reads, so that a fault can match them as it matches a request. */
    public static final int PUSH = -1;

    /**
     * The kinds of fault. Each kind has a label, which is the name of the factory method in the public class
     * {@code Fault} that documents its effect.
     */
    public enum Kind {
        IGNORE("ignore"),
        DROP("drop"),
        DELAY("delay"),
        LATE("late"),
        DOUBLED("doubled"),
        SPLIT("split"),
        CORRUPT("corrupt"),
        TRUNCATE("truncate"),
        CUT("cut"),
        NOISE("noise"),
        DEAD_LINK("silence"),
        SILENCE("silence"),
        DISCONNECT("disconnect"),
        RESTART("restart"),
        REFUSE("refuse"),
        FORGET_WRITE("forgetWrite"),
        TAG_LEAVES("tagLeaves");

        private final String label;

        Kind(String label) {
            this.label = label;
        }

        public String label() {
            return label;
        }

        public boolean appliesToPushes() {
            return this != IGNORE && this != LATE && this != REFUSE && this != FORGET_WRITE && this != TAG_LEAVES;
        }

        boolean losesRequest() {
            return this == IGNORE || this == DEAD_LINK || this == SILENCE;
        }
    }

    /**
     * Selects the requests that trigger a fault.
     *
     * @param codes the command codes of the requests. An empty set matches every request. Pushed reads match only if
     *     the set contains {@link FaultRule#PUSH}
     * @param skip the number of matching requests that pass before the first fault
     */
    public record Trigger(Set<Integer> codes, int skip, long times, double probability, long seed) {

        public static final Trigger NEXT_REQUEST = new Trigger(Set.of(), 0, 1, 1, 0);

        public Trigger on(Set<Integer> matchingCodes) {
            return new Trigger(matchingCodes, skip, times, probability, seed);
        }

        public Trigger after(int requests) {
            return new Trigger(codes, requests, times, probability, seed);
        }

        public Trigger times(long count) {
            return new Trigger(codes, skip, count, probability, seed);
        }

        public Trigger randomly(double newProbability, long newSeed) {
            return new Trigger(codes, skip, Long.MAX_VALUE, newProbability, newSeed);
        }

        boolean matches(int code) {
            return codes.isEmpty() ? code != PUSH : codes.contains(code);
        }
    }
}
