package io.github.camelrfid.examples.dockdoor;

import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import org.apache.camel.builder.RouteBuilder;

/**
 * Carries simulated tagged boxes through the door, alternately inwards and outwards. With a real reader this class does
 * nothing and can be deleted.
 */
final class TagMovementSimulator extends RouteBuilder {
    /** The number of timer ticks that a simulated box needs to pass through the door. */
    static final int STEPS = 20;

    private int step;

    @Override
    public void configure() {
        if (getContext().resolvePropertyPlaceholders("{{door}}").startsWith("rfid:soh:sim:door")) {
            SimulatedReader door = Simulator.soh("door").clear();
            from("timer:forklift?period=100").process(exchange -> advance(door));
        }
    }

    private void advance(SimulatedReader door) {
        int serial = step / STEPS + 1;
        int position = step++ % STEPS;
        String epc = Epc.sgtin("09521141123454", 7, Integer.toString(serial), 2).hex();
        place(door, epc, serial % 2 == 1 ? position : STEPS - 1 - position);
    }

    /**
     * Puts a tagged box somewhere between antenna 1 and antenna 2. Position 0 is directly at antenna 1. The antenna
     * that is nearer to the box gets the stronger signal.
     */
    static void place(SimulatedReader door, String epc, int position) {
        door.clear()
                .add(
                        Gen2Tag.of(epc).antenna(1).rssiDbm(-40 - 2 * position),
                        Gen2Tag.of(epc).antenna(2).rssiDbm(-40 - 2 * (STEPS - 1 - position)));
    }
}
