package io.github.camelrfid.benchmarks.baseline;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HexFormat;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Processor;
import org.apache.camel.component.kafka.KafkaConstants;

/**
 * Converts a {@link BaselineRead} to the same JSON body and Kafka headers that the component's events have. It supports
 * only SGTIN-96.
 */
public final class ReadToJsonProcessor implements Processor {
    public record Event(
            String eventId,
            String type,
            String time,
            String reader,
            String tagType,
            String tagId,
            String pc,
            int antenna,
            int rssiDbm,
            Sgtin epc) {}

    public record Sgtin(
            String scheme,
            String uri,
            String tagUri,
            String elementString,
            String digitalLink,
            String gtin,
            String serial,
            String companyPrefix,
            int filter) {}

    private static final ObjectWriter JSON = new ObjectMapper().writerFor(Event.class);
    private static final HexFormat HEX = HexFormat.of().withUpperCase();
    private static final int[] PREFIX_BITS = {40, 37, 34, 30, 27, 24, 20};
    private static final int KEY_BITS = 44;

    private final String reader;
    private final boolean keyed;

    public ReadToJsonProcessor(String reader) {
        this(reader, false);
    }

    /** Creates a processor that, if {@code keyed} is true, also sets the tag id as the Kafka key. */
    public ReadToJsonProcessor(String reader, boolean keyed) {
        this.reader = reader;
        this.keyed = keyed;
    }

    @Override
    public void process(Exchange exchange) throws JsonProcessingException {
        Message message = exchange.getIn();
        BaselineRead read = (BaselineRead) message.getBody();
        fill(message, json(read), reader);
        if (keyed) {
            message.setHeader(KafkaConstants.KEY, HEX.formatHex(read.epc()));
        }
    }

    static void fill(Message message, String json, String reader) {
        message.setBody(json);
        message.setHeader("rfidReader", reader);
        message.setHeader("rfidType", "read");
    }

    public String json(BaselineRead read) throws JsonProcessingException {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        return JSON.writeValueAsString(new Event(
                new UUID(random.nextLong(), random.nextLong()).toString(),
                "read",
                Instant.ofEpochMilli(System.currentTimeMillis()).toString(),
                reader,
                "gen2",
                HEX.formatHex(read.epc()),
                HEX.toHexDigits((short) read.pc()),
                read.antenna(),
                read.rssiDbm(),
                sgtin(read.epc())));
    }

    private static Sgtin sgtin(byte[] epc) {
        ByteBuffer bits = ByteBuffer.wrap(epc);
        long head = bits.getLong(0);
        int filter = (int) (head >>> 53) & 7;
        int partition = (int) (head >>> 50) & 7;
        long key = (head >>> 6) & ((1L << KEY_BITS) - 1);
        int itemBits = KEY_BITS - PREFIX_BITS[partition];
        String prefix = zeroPadded(key >>> itemBits, 12 - partition);
        String item = zeroPadded(key & ((1L << itemBits) - 1), 1 + partition);
        String serial = Long.toString(bits.getLong(4) & ((1L << 38) - 1));
        String gtin = withCheckDigit(item.charAt(0) + prefix + item.substring(1));
        String fields = prefix + "." + item + "." + serial;
        return new Sgtin(
                "sgtin-96",
                "urn:epc:id:sgtin:" + fields,
                "urn:epc:tag:sgtin-96:" + filter + "." + fields,
                "(01)" + gtin + "(21)" + serial,
                "https://id.gs1.org/01/" + gtin + "/21/" + serial,
                gtin,
                serial,
                prefix,
                filter);
    }

    private static String zeroPadded(long number, int digits) {
        String text = Long.toString(number);
        return "0".repeat(digits - text.length()) + text;
    }

    private static String withCheckDigit(String digits) {
        int sum = 0;
        for (int i = 0; i < digits.length(); i++) {
            sum += (digits.charAt(i) - '0') * (i % 2 == 0 ? 3 : 1);
        }
        return digits + (10 - sum % 10) % 10;
    }
}
