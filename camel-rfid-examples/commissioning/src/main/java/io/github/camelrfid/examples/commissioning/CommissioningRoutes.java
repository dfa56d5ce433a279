package io.github.camelrfid.examples.commissioning;

import io.github.camelrfid.component.RfidConstants;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.gs1.Epc;
import java.math.BigInteger;
import java.util.Map;
import org.apache.camel.Exchange;
import org.apache.camel.LoggingLevel;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.main.Main;

/**
 * Gives each arriving blank tag an EPC and an access password, locks both, and verifies the lock. The result of each
 * operation identifies the tag for the next operation.
 */
public final class CommissioningRoutes extends RouteBuilder {
    private static final int POINT_OF_SALE_ITEM = 1;
    private static final long SERIAL_MASK = (1L << 38) - 1;

    public static void main(String[] args) throws Exception {
        application().run(args);
    }

    static Main application() {
        Main main = new Main();
        main.configure().addRoutesBuilder(new CommissioningRoutes());
        return main;
    }

    @Override
    public void configure() {
        if (setting("tagPassword").matches("0*")) {
            throw new IllegalArgumentException("tagPassword must not be zero: a lock would protect nothing");
        }

        onException(RfidException.class, IllegalStateException.class)
                .handled(true)
                .log(
                        LoggingLevel.WARN,
                        "Put ${header.CamelRfidTagId} aside: ${variable.step} failed. ${exception.message}");

        from(reader("emit=presence&ids={{blank}}"))
                .routeId("commissioning")
                .filter(header(RfidConstants.TYPE).isEqualTo("arrived"))
                .setVariable("step", constant("reading the TID"))
                .to(reader("operation=read&arg.bank=tid&arg.count=6"))
                .setVariable("step", constant("writing the EPC"))
                .process(this::chooseEpc)
                .to(reader("operation=writeEpc"))
                .setVariable("step", constant("setting the password"))
                .to(reader("operation=setPassword&arg.newAccessPassword={{tagPassword}}"))
                .setVariable("step", constant("locking"))
                .to(reader("operation=lock&arg.areas=epc,accessPassword&accessPassword={{tagPassword}}"))
                .setVariable("step", constant("verifying the lock"))
                .to("direct:verifyLock")
                .log("Commissioned ${header.CamelRfidTagId}");

        from("direct:verifyLock")
                .process(exchange -> {
                    String tagId = exchange.getMessage().getHeader(RfidConstants.TAG_ID, String.class);
                    exchange.getMessage().setBody(Map.of("tagId", tagId, "epc", tagId));
                })
                .doTry()
                .to(reader("operation=writeEpc"))
                .throwException(IllegalStateException.class, "The tag accepted a write without its password")
                .doCatch(RefusedException.class)
                .onWhen(exceptionMessage().contains("locked"))
                .end();
    }

    private void chooseEpc(Exchange exchange) {
        Map<?, ?> read = exchange.getMessage().getBody(Map.class);
        long serial = new BigInteger(String.valueOf(read.get("data")), 16).longValue() & SERIAL_MASK;
        Epc epc = Epc.sgtin(
                setting("gtin"),
                Integer.parseInt(setting("companyPrefixLength")),
                String.valueOf(serial),
                POINT_OF_SALE_ITEM);
        exchange.getMessage().setBody(Map.of("tagId", String.valueOf(read.get("tagId")), "epc", epc.hex()));
    }

    private String reader(String options) {
        String uri = setting("reader");
        return uri + (uri.contains("?") ? "&" : "?") + options;
    }

    private String setting(String name) {
        return getContext().resolvePropertyPlaceholders("{{" + name + "}}");
    }
}
