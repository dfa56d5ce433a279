package io.github.camelrfid.examples.dockdoor;

import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.camel.builder.RouteBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Moves simulated tags from the door reader to the shelf reader, and then removes them. With real readers this class
 * does nothing and can be deleted.
 */
final class TagMovementSimulator extends RouteBuilder {
    private static final int STEPS_ON_THE_SHELF = 3;

    private final Deque<Gen2Tag> shelved = new ArrayDeque<>();
    private @Nullable Gen2Tag atTheDoor;
    private int serial;

    @Override
    public void configure() {
        if (getContext().resolvePropertyPlaceholders("{{door}}").startsWith("rfid:soh:sim:door")) {
            SimulatedReader door = Simulator.soh("door").clear();
            SimulatedReader shelf = Simulator.mm("shelf").clear();
            from("timer:forklift?period=2000").process(exchange -> step(door, shelf));
        }
    }

    private void step(SimulatedReader door, SimulatedReader shelf) {
        if (shelved.size() == STEPS_ON_THE_SHELF) {
            shelf.remove(shelved.remove());
        }
        if (atTheDoor != null) {
            door.remove(atTheDoor);
            shelf.add(atTheDoor.rssiDbm(-45));
            shelved.add(atTheDoor);
        }
        atTheDoor = Gen2Tag.of(Epc.sgtin("09521141123454", 7, Integer.toString(++serial), 2)
                        .hex())
                .rssiDbm(-60);
        door.add(atTheDoor);
    }
}
