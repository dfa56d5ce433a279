package io.github.camelrfid.simulator.internal.llrp;

/**
 * The state of a simulated LLRP reader. Both the code that runs inventories and the code that talks to the host use it.
 * A restart of the reader resets everything except {@code wiring}, which says what is plugged into the reader.
 */
record LlrpReaderState(
        SimulatedLlrpHardware model,
        AntennaAndInputState wiring,
        ReaderClock clock,
        ReaderSettings settings,
        NotificationBuffer buffer,
        AccessSpecTable accessSpecs) {

    static LlrpReaderState afterBoot(SimulatedLlrpHardware model, AntennaAndInputState wiring, int reportCapacity) {
        ReaderClock clock = new ReaderClock(model);
        ReaderSettings settings = new ReaderSettings(model, wiring);
        NotificationBuffer buffer = new NotificationBuffer(model, settings, clock, reportCapacity);
        return new LlrpReaderState(model, wiring, clock, settings, buffer, new AccessSpecTable());
    }

    ReportSpec reportSpecOf(RoSpec roSpec) {
        return roSpec.report().orElse(settings.report());
    }
}
