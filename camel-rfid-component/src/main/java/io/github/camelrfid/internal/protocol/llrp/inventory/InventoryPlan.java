package io.github.camelrfid.internal.protocol.llrp.inventory;

import java.time.Duration;

/**
 * An inventory that the driver wants the reader to have, whatever the reader's make.
 *
 * @param duration how long each run lasts. It is zero for the continuous inventory
 */
public record InventoryPlan(Purpose purpose, LlrpOptions options, InventoryScope scope, Duration duration) {
    /** What an inventory is for. Each purpose has its own ROSpec id, which the reader repeats in tag entries and events. */
    public enum Purpose {
        /** Runs for the consumers with {@code source=push}, and reports each read at once. */
        CONTINUOUS(7001),
        /** Runs once for each poll, and reports at its end. */
        POLL(7002),
        /** Finds the tags for an operation, and reports at its end. */
        SEARCH(7003),
        /** Makes the reader meet the tag of an AccessSpec, and reports each read at once. */
        ACCESS(7004);

        private static final Purpose[] ALL = values();

        public final int roSpecId;

        Purpose(int roSpecId) {
            this.roSpecId = roSpecId;
        }

        /** Returns the purpose that has this ROSpec id, or {@code otherwise} if the id is not one of the driver's. */
        public static Purpose of(long roSpecId, Purpose otherwise) {
            for (Purpose purpose : ALL) {
                if (purpose.roSpecId == roSpecId) {
                    return purpose;
                }
            }
            return otherwise;
        }
    }
}
