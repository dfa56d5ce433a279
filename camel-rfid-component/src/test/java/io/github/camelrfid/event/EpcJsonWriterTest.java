package io.github.camelrfid.event;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EpcJsonWriterTest {
    /**
     * The JSON writer caches decoded EPC fields by product. This test checks that each tag of a product still gets its
     * own serial number. Some of the random ids are not valid SGTINs, and their JSON must have no field {@code epc}.
     */
    @Test
    void eachSgtinOfAProductGetsItsOwnSerialNumber() {
        Random random = new Random(2);
        for (int product = 0; product < 300; product++) {
            ByteBuffer id = ByteBuffer.allocate(12).putLong(0x30L << 56 | random.nextLong() >>> 8);
            long productBits = id.getLong(4) >>> 38 << 38;
            for (long serial : new long[] {7, 8, 0, 1, 10, 1L << 32, (1L << 38) - 1, random.nextLong() >>> 26}) {
                TagRead read = TagRead.of(
                        TagType.GEN2,
                        TagId.of(id.putLong(4, productBits | serial).array()));

                assertThat(TagEvent.of(read, "dock", Instant.EPOCH).toMap().get("epc"))
                        .isEqualTo(read.epc() == null ? null : read.epc().toMap());
            }
        }
    }

    /**
     * The JSON writer caches the fields that it decodes from a tag id. To provoke wrong cache hits, many of the random
     * reads have the same tag id but a different tag type or PC word.
     */
    @Test
    void anEventNeverGetsTheCachedFieldsOfAnotherRead() {
        Random random = new Random(1);
        for (int i = 0; i < 10_000; i++) {
            TagId id =
                    TagId.of("3034257BF7194E40" + HexFormat.of().toHexDigits(random.nextInt(i % 2 == 0 ? 5 : 20_000)));
            Integer pc = Arrays.asList(null, 0x3000, 0x31A1).get(random.nextInt(3));
            TagRead read =
                    new TagRead(random.nextBoolean() ? TagType.GEN2 : TagType.ISO15693, id, pc, i % 4, null, null);

            Map<String, Object> fields =
                    TagEvent.of(read, "dock", Instant.EPOCH).toMap();

            assertThat(TagEvent.fromMap(fields).read()).isEqualTo(read);
            assertThat(fields.get("epc"))
                    .isEqualTo(read.epc() == null ? null : read.epc().toMap());
        }
    }
}
