package io.github.camelrfid.internal.protocol.llrp.inventory;

import java.time.Duration;

/**
 * Describes an inventory that the driver wants the reader to run, without any vendor-specific details.
 *
 * @param duration how long each run lasts. It is zero for the continuous inventory
 */
public record InventoryPlan(Purpose purpose, LlrpOptions options, InventoryScope scope, Duration duration) {
    /**
     * What an inventory is for. Each purpose has its own ROSpec id, which the reader includes in its reads and events.
     */
    public enum Purpose {
        /**
         * The inventory that runs all the time for consumers with {@code source=push}. The reader reports each read
         * immediately.
         */
        CONTINUOUS(7001),
        /** The inventory of a poll. The reader reports the reads when the inventory ends. */
        POLL(7002),
        /**
         * The inventory that an operation runs to find its tag. The reader reports the reads when the inventory ends.
         */
        SEARCH(7003),
        /**
         * The inventory during which the reader runs an operation on a tag. The reader reports each read immediately.
         */
        ACCESS(7004);

        private static final Purpose[] ALL = values();

        public final int roSpecId;

        Purpose(int roSpecId) {
            this.roSpecId = roSpecId;
        }

        /** Returns the purpose that has this ROSpec id, or {@code otherwise} if no purpose has the id. */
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
