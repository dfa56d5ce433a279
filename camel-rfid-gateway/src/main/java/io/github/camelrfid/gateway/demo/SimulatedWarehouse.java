package io.github.camelrfid.gateway.demo;

import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.SimulatedReader;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Moves tagged items along one aisle: from the dock door through inspection to a shelf, and on to the shipping door.
 * An antenna reads an item that is within its range, with a signal that falls with the distance.
 */
final class SimulatedWarehouse {
    private static final int ITEMS = 60;
    private static final double ENTRANCE_METRES = -3;
    private static final double EXIT_METRES = 25;
    private static final double RANGE_METRES = 2.5;
    private static final double METRES_PER_SECOND = 0.7;

    /** The items' EPCs without their serial numbers. GS1 uses the company prefix 0614141 in its own examples. */
    private static final List<String> PRODUCTS = List.of(
            "sgtin-96:2.0614141.812345.",
            "sgtin-96:2.0614141.100001.",
            "sgtin-96:1.0614141.073467.",
            "sgtin-96:1.0614141.011235.",
            "sscc-96:6.0614141.1000",
            "grai-96:0.0614141.12345.");

    private record Antenna(SimulatedReader reader, int number, double positionMetres) {}

    private record Stop(double positionMetres, double seconds) {}

    private final List<Antenna> antennas;
    private final Random random;
    private final List<Item> items = new ArrayList<>();
    private int nextSerial = 100_000;

    SimulatedWarehouse(SimulatedReader dock, SimulatedReader shelves, SimulatedReader shipping, Random random) {
        this.random = random;
        this.antennas = List.of(
                new Antenna(dock, 1, 0),
                new Antenna(dock, 2, 1.5),
                new Antenna(dock, 3, 5.5),
                new Antenna(dock, 4, 7),
                new Antenna(shelves, 1, 11),
                new Antenna(shelves, 2, 12.5),
                new Antenna(shelves, 3, 16.5),
                new Antenna(shelves, 4, 18),
                new Antenna(shipping, 1, 22));
        for (int i = 0; i < ITEMS; i++) {
            // Start each item at a random point of its path through the warehouse, so that every zone has tags from the
            // start.
            Item item = new Item();
            item.move(item.stops.stream().mapToDouble(Stop::seconds).sum() * random.nextDouble(1.3));
            items.add(item);
        }
    }

    /** Moves all items. An item that has left is replaced by a new item at the entrance. */
    void advance(Duration time) {
        for (int i = 0; i < items.size(); i++) {
            Item item = items.get(i);
            item.move(time.toMillis() / 1000.0);
            antennas.forEach(item::updateSignal);
            if (item.stops.isEmpty()) {
                items.set(i, new Item());
            }
        }
    }

    private final class Item {
        final Deque<Stop> stops = new ArrayDeque<>();
        private final String epc = Epc.fromTagUri(
                        "urn:epc:tag:" + PRODUCTS.get(random.nextInt(PRODUCTS.size())) + nextSerial++)
                .hex();

        /**
         * The simulated tags that represent this item, one for each antenna in range. Several are needed because a
         * simulated tag can have only one antenna and one signal strength.
         */
        private final Map<Antenna, Gen2Tag> copies = new HashMap<>();

        private double positionMetres = ENTRANCE_METRES;
        private double waitedSeconds;

        Item() {
            stops.add(new Stop(random.nextDouble(0, 1.5), random.nextDouble(5, 15)));
            stops.add(new Stop(random.nextDouble(5.5, 7), random.nextDouble(5, 20)));
            stops.add(
                    new Stop(random.nextDouble(1.5) + (random.nextBoolean() ? 11 : 16.5), random.nextDouble(30, 150)));
            stops.add(new Stop(random.nextDouble(21.5, 22.5), random.nextDouble(5, 20)));
            stops.add(new Stop(EXIT_METRES, 0));
        }

        void move(double seconds) {
            double left = seconds;
            for (Stop stop = stops.peek(); stop != null; stop = stops.peek()) {
                double travelSeconds = (stop.positionMetres() - positionMetres) / METRES_PER_SECOND;
                if (left < travelSeconds) {
                    positionMetres += left * METRES_PER_SECOND;
                    return;
                }
                positionMetres = stop.positionMetres();
                waitedSeconds += left - travelSeconds;
                if (waitedSeconds < stop.seconds()) {
                    return;
                }
                left = waitedSeconds - stop.seconds();
                waitedSeconds = 0;
                stops.remove();
            }
        }

        void updateSignal(Antenna antenna) {
            double distance = Math.abs(antenna.positionMetres() - positionMetres);
            Gen2Tag copy = copies.get(antenna);
            if (distance < RANGE_METRES) {
                int rssiDbm = (int) Math.round(-44 - 13 * distance + 1.2 * random.nextGaussian());
                if (copy == null) {
                    copy = Gen2Tag.of(epc).antenna(antenna.number()).rssiDbm(rssiDbm);
                    copies.put(antenna, copy);
                    antenna.reader().add(copy);
                }
                copy.rssiDbm(rssiDbm);
            } else if (copy != null) {
                copies.remove(antenna);
                antenna.reader().remove(copy);
            }
        }
    }
}
