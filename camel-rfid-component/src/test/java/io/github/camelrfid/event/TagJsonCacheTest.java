package io.github.camelrfid.event;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TagJsonCacheTest {
    /**
     * The random reads are chosen to collide in the cache. Many have the same tag id, and differ only in their tag type
     * or PC word.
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
