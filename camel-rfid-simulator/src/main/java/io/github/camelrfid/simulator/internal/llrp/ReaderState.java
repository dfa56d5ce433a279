package io.github.camelrfid.simulator.internal.llrp;

/** The parts of a reader that its ROSpecs and its connection share. A restart replaces all of them except the wiring. */
record ReaderState(
        ReaderModel model,
        Wiring wiring,
        ReaderClock clock,
        ReaderSettings settings,
        NotificationBuffer buffer,
        AccessSpecTable accessSpecs) {

    static ReaderState afterBoot(ReaderModel model, Wiring wiring, int reportCapacity) {
        ReaderClock clock = new ReaderClock(model);
        ReaderSettings settings = new ReaderSettings(model, wiring);
        NotificationBuffer buffer = new NotificationBuffer(model, settings, clock, reportCapacity);
        return new ReaderState(model, wiring, clock, settings, buffer, new AccessSpecTable());
    }

    ReportSpec reportSpecOf(RoSpec roSpec) {
        return roSpec.report().orElse(settings.report());
    }
}
