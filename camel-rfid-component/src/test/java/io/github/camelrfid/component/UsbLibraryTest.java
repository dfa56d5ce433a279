package io.github.camelrfid.component;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.camelrfid.internal.link.usb.UsbDevice;
import io.github.camelrfid.testing.ReducedClassPath;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.hid4java.jna.HidApi;
import org.junit.jupiter.api.Test;

/** Tests the real hid4java library, and the component's behaviour without it. */
class UsbLibraryTest {
    @Test
    void theRealLibraryLoadsAndEnumerates() {
        assertThatCode(UsbDevice::list).doesNotThrowAnyException();
        assertThat(HidApi.getVersion()).matches("\\d+\\.\\d+\\.\\d+");
    }

    @Test
    void withoutHid4javaOnlyUsbIsRefusedAndNamesTheArtifact() throws Exception {
        assertThat(ReducedClassPath.runWithout("hid4java|jna", Application.class))
                .asString()
                .contains("needs the artifact org.hid4java:hid4java");
    }

    /**
     * An application that runs without the USB library. It checks that simulated rrhf and mm readers still work. It
     * then tries to create a USB consumer, and returns the resulting error message.
     */
    public static final class Application implements Callable<String> {
        @Override
        public String call() throws Exception {
            try (CamelContext context = new DefaultCamelContext()) {
                context.start();
                for (String uri : List.of("rfid:rrhf:sim", "rfid:mm:sim")) {
                    assertThat(context.createConsumerTemplate().receiveBody(uri, 60_000))
                            .isNotNull();
                }
                return catchThrowable(() -> context.getEndpoint("rfid:rrhf:usb").createConsumer(exchange -> {}))
                        .getMessage();
            }
        }
    }
}
