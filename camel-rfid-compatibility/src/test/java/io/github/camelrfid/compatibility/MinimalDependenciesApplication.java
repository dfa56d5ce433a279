package io.github.camelrfid.compatibility;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.main.Main;

/**
 * The application of the test project {@code lean.xml}, which has none of the component's optional dependencies. The
 * application reads and writes a tag, and then tries each feature that needs an optional dependency.
 */
public final class MinimalDependenciesApplication {
    private MinimalDependenciesApplication() {}

    public static void main(String[] args) throws Exception {
        String reader = args[0];
        Main main = new Main();
        main.start();
        try {
            CamelContext camel = main.getCamelContext();
            CompletableFuture<String> written = new CompletableFuture<>();
            RouteBuilder.addRoutes(
                    camel,
                    routes -> routes.from(reader + "?emit=presence")
                            .setProperty("event", routes.bodyAs(String.class))
                            .to(reader + "?operation=write&arg.bank=user&arg.offset=0&arg.data=CAFE")
                            .process(exchange -> written.complete(exchange.getProperty("event", String.class))));
            System.out.println(written.get(2, TimeUnit.MINUTES));

            for (String uri : List.of("rfid:mm:sim", "rfid:mm:usb", reader + "?spoolDirectory=spool")) {
                try {
                    camel.getEndpoint(uri).createConsumer(exchange -> {}).start();
                } catch (RuntimeException e) {
                    System.out.println(e.getMessage());
                }
            }
        } finally {
            main.stop();
        }
    }
}
