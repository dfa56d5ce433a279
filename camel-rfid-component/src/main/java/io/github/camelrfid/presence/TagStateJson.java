package io.github.camelrfid.presence;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;

/** Converts a {@link TagState} to and from JSON. */
final class TagStateJson {
    /**
     * The longest JSON text that is parsed. A tag's state takes about 200 characters for each reader that sees the tag.
     */
    private static final int MAX_CHARS = 1 << 20;

    private static final ObjectMapper MAPPER = new ObjectMapper()
            .setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .registerModule(new SimpleModule()
                    .addSerializer(Instant.class, ToStringSerializer.instance)
                    .addDeserializer(Instant.class, new JsonDeserializer<>() {
                        @Override
                        public Instant deserialize(JsonParser json, DeserializationContext context) throws IOException {
                            return Instant.parse(json.getText());
                        }
                    }));

    private TagStateJson() {}

    static TagState.StoredTagState read(String json) {
        if (json.length() > MAX_CHARS) {
            throw new IllegalArgumentException("Not a valid tag state: it has more than " + MAX_CHARS + " characters");
        }
        try {
            TagState.StoredTagState state = MAPPER.readValue(json, TagState.StoredTagState.class);
            if (state == null) {
                throw new IllegalArgumentException("Not a valid tag state: it is null");
            }
            return state;
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException("Not a valid tag state: " + e.getOriginalMessage(), e);
        }
    }

    static String write(TagState.StoredTagState state) {
        try {
            return MAPPER.writeValueAsString(state);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}
