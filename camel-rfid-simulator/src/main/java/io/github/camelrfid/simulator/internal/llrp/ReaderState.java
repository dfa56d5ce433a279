package io.github.camelrfid.simulator.internal.llrp;

/**
 * The parts of a simulated reader that both its inventories and its host connection use. A restart replaces all of them
 * except {@code wiring}, which says what is plugged into the reader.
 */
record ReaderState(
        ReaderModel model,
        AntennaAndInputState wiring,
        ReaderClock clock,
        ReaderSettings settings,
        NotificationBuffer buffer,
        AccessSpecTable accessSpecs) {

    static ReaderState afterBoot(ReaderModel model, AntennaAndInputState wiring, int reportCapacity) {
        ReaderClock clock = new ReaderClock(model);
        ReaderSettings settings = new ReaderSettings(model, wiring);
        NotificationBuffer buffer = new NotificationBuffer(model, settings, clock, reportCapacity);
        return new ReaderState(model, wiring, clock, settings, buffer, new AccessSpecTable());
    }

    ReportSpec reportSpecOf(RoSpec roSpec) {
        return roSpec.report().orElse(settings.report());
    }
}
