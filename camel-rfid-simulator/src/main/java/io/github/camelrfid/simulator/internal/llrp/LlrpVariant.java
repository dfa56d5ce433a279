package io.github.camelrfid.simulator.internal.llrp;

/** The counterpart of the public {@code LlrpReader.Variant}, which describes each constant. */
public enum LlrpVariant {
    IMPINJ,
    ZEBRA,
    POSES_AS_IMPINJ,
    UPTIME_CLOCK,
    CLOCK_IN_2000,
    OMITS_UNCHANGED_VALUES,
    NO_OBSERVATION_TRIGGER,
    REFUSES_HIGHEST_POWER,
    HOP_TABLE_ZERO,
    FIXED_FREQUENCIES,
    EVENTS_BEFORE_REPLY,
    EMPTY_REPORT_AFTER_END,
    ONE_ACCESS_SPEC
}
