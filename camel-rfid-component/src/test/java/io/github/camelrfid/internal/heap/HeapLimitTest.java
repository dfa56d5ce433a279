package io.github.camelrfid.internal.heap;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HeapLimitTest {
    private static final int LARGEST_FIRMWARE_BYTES = 19_398_064;

    @ParameterizedTest
    @EnumSource
    void theManualListsTheMaximumAndTheValueInASmallHeap(HeapLimit limit) throws IOException {
        String max = String.format(Locale.ROOT, "%,d", limit.valueFor(Long.MAX_VALUE));

        assertThat(Files.readString(Path.of("../docs/reference/limits.md")))
                .contains(String.format(Locale.ROOT, "| %s | %,d |", max, limit.valueFor(128 << 20)));
    }

    @Test
    void theLargestFirmwareImageFitsAsBytesIn128MbAndAsHexIn512Mb() {
        // With the serial garbage collector, the usable heap is about 3% smaller than -Xmx: 123 MB instead of 128 MB.
        assertThat(HeapLimit.BINARY_MEBIBYTES.valueFor(123 << 20) << 20).isGreaterThan(LARGEST_FIRMWARE_BYTES);
        assertThat(HeapLimit.JSON_MEBIBYTES.valueFor(494 << 20) << 20).isGreaterThan(2 * LARGEST_FIRMWARE_BYTES + 1000);
    }

    @Test
    void aTinyHeapStillAllowsOneUnit() {
        assertThat(HeapLimit.JSON_MEBIBYTES.valueFor(8 << 20)).isOne();
    }
}
