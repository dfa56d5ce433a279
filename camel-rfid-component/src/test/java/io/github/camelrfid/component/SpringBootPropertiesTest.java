package io.github.camelrfid.component;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.TreeMap;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.support.jsse.SSLContextParameters;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * Tests the binding of {@code camel.component.rfid.*} properties from a Spring environment. The spring-boot example
 * covers a real Spring Boot application.
 */
class SpringBootPropertiesTest {
    private final DefaultCamelContext camel = new DefaultCamelContext();
    private final StandardEnvironment environment = new StandardEnvironment();

    @AfterEach
    void stop() {
        camel.stop();
    }

    @ParameterizedTest
    @ValueSource(strings = {"reader-name", "readerName", "reader_name", "configuration.reader-name"})
    void anOptionIsBoundInEverySpelling(String name) {
        assertThat(bind(Map.of(name, "dock")).getConfiguration().getReaderName())
                .isEqualTo("dock");
    }

    @ParameterizedTest
    @ValueSource(strings = {"CAMEL_COMPONENT_RFID_READERNAME", "CAMEL_COMPONENT_RFID_READER_NAME"})
    void anEnvironmentVariableOverridesAFile(String variable) {
        String source = StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
        environment
                .getPropertySources()
                .replace(source, new SystemEnvironmentPropertySource(source, Map.of(variable, "gate")));

        assertThat(bind(Map.of("reader-name", "dock")).getConfiguration().getReaderName())
                .isEqualTo("gate");
    }

    @Test
    void theGlobalTlsSwitchAndTheModemLinesAreBound() {
        RfidComponent component = bind(Map.of("use-global-ssl-context-parameters", true, "rts", false, "dtr", false));

        assertThat(component.isUseGlobalSslContextParameters()).isTrue();
        assertThat(component.getConfiguration().getRts()).isEqualTo("false");
        assertThat(component.getConfiguration().isDtr()).isFalse();
    }

    @Test
    void durationsListsPlaceholdersBeansAndCamelsOwnOptionsAreBound() {
        SSLContextParameters tls = new SSLContextParameters();
        camel.getRegistry().bind("tls", tls);

        RfidComponent component = bind(Map.of(
                "timeout",
                "500ms",
                "link-timeout",
                "${camel.component.rfid.timeout}",
                "antennas[0]",
                1,
                "antennas[1]",
                3,
                "min-rssi",
                -60,
                "ssl-context-parameters",
                "#tls",
                "health-check-consumer-enabled",
                false,
                "enabled",
                true));

        RfidConfiguration options = component.getConfiguration();
        assertThat(options.getTimeout()).hasMillis(500);
        assertThat(options.getLinkTimeout()).hasMillis(500);
        assertThat(options.getAntennas()).isEqualTo("1,3");
        assertThat(options.getMinRssi()).isEqualTo(-60);
        assertThat(options.getSslContextParameters()).isSameAs(tls);
        assertThat(component.isHealthCheckConsumerEnabled()).isFalse();
    }

    @Test
    void anArgumentKeepsItsName() {
        assertThat(bind(Map.of("arg.bank", "user", "arg.network.ipAddress", "10.0.0.7"))
                        .getConfiguration()
                        .getArg())
                .isEqualTo(Map.of("bank", "user", "network.ipAddress", "10.0.0.7"));
    }

    @Test
    void aMisspeltOptionIsRejectedWithoutShowingItsValue() {
        assertThatThrownBy(() -> bind(Map.of("raeder-name", "A1B2C3D4")))
                .rootCause()
                .hasMessageContaining("camel.component.rfid")
                .hasMessageContaining("Did you mean 'readerName'?")
                .hasMessageNotContaining("A1B2C3D4");
    }

    private RfidComponent bind(Map<String, Object> options) {
        Map<String, Object> file = new TreeMap<>();
        options.forEach((name, value) -> file.put("camel.component.rfid." + name, value));
        environment.getPropertySources().addLast(new MapPropertySource("file", file));
        camel.getRegistry().bind("customizer", new SpringBootProperties(environment));
        camel.start();
        return camel.getComponent("rfid", RfidComponent.class);
    }
}
