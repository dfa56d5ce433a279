package io.github.camelrfid.component;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.operation.OperationResult;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.TypeConverter;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Tests the type conversions to and from {@code OperationResult}. */
class ResultConversionTest {
    private final CamelContext context = new DefaultCamelContext();

    @BeforeEach
    void start() {
        context.start();
    }

    @AfterEach
    void stop() {
        context.stop();
    }

    @Test
    void aResultConvertsToTextBytesAndStreamAndBack() {
        OperationResult result =
                new OperationResult(Map.of("name", "Tür", "network", Map.of("port", 3000), "antennas", List.of(1, 2)));
        TypeConverter converter = context.getTypeConverter();

        for (Class<?> form : List.of(String.class, byte[].class, InputStream.class)) {
            assertThat(converter.convertTo(OperationResult.class, converter.convertTo(form, result)))
                    .isEqualTo(result);
        }
    }

    @Test
    void invalidJsonIsRejectedWithThePositionOfTheError() {
        assertThatThrownBy(() -> context.getTypeConverter().convertTo(OperationResult.class, "{\"data\":CAFEF00D}"))
                .cause()
                .hasMessage(
                        "Cannot read an operation's result: it is not a valid JSON object: text must be in double quotes (line 1, column 17)");
    }

    @Test
    void anExceptionConvertsToAResultWithItsErrorKind() {
        assertThat(context.getTypeConverter().convertTo(OperationResult.class, new TagNotFoundException("It has gone")))
                .hasToString("{\"error\":\"tagNotFound\",\"message\":\"It has gone\"}");
    }

    @Test
    void aRefusalKeepsItsCode() {
        assertThat(context.getTypeConverter()
                        .convertTo(OperationResult.class, new RefusedException("No", "04", "memory locked")))
                .hasToString(
                        "{\"error\":\"refused\",\"message\":\"No\",\"code\":\"04\",\"meaning\":\"memory locked\"}");
    }

    @Test
    void aPlainMapConvertsToAResult() {
        assertThat(context.getTypeConverter().convertTo(OperationResult.class, new HashMap<>(Map.of("words", 2))))
                .hasToString("{\"words\":2}");
    }

    @Test
    void conversionsOfOtherBodiesToMapAreNotAffected() {
        for (Object body : List.of(
                "no JSON", "{}", new byte[] {1}, new ByteArrayInputStream(new byte[] {1}), new RuntimeException())) {
            assertThat(context.getTypeConverter().convertTo(Map.class, body) == null)
                    .as(body.getClass().getName())
                    .isTrue();
        }
    }
}
