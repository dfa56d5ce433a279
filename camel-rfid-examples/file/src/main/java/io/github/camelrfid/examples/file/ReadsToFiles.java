package io.github.camelrfid.examples.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.camelrfid.event.RfidEvent;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.main.Main;

/** Appends each event to a JSON Lines file and a CSV file. New files are started every hour. */
public final class ReadsToFiles extends RouteBuilder {
    private static final DateTimeFormatter HOUR =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH", Locale.ROOT).withZone(ZoneOffset.UTC);

    public static void main(String[] args) throws Exception {
        application().run(args);
    }

    static Main application() {
        Main main = new Main();
        main.configure().addRoutesBuilder(new ReadsToFiles());
        return main;
    }

    @Override
    public void configure() {
        Path directory = Path.of(getContext().resolvePropertyPlaceholders("{{directory}}"));

        from("{{reader}}").routeId("reads").log("${body}").to("direct:store");

        from("direct:store").multicast().stopOnException().to("direct:jsonLines", "direct:csv");

        from("direct:jsonLines")
                .process(exchange -> {
                    RfidEvent event = exchange.getMessage().getMandatoryBody(RfidEvent.class);
                    append(exchange, HOUR.format(event.time()) + ".jsonl", event.toJson() + "\n");
                })
                .to("file:{{directory}}?fileExist=Append");

        from("direct:csv")
                .process(exchange -> {
                    RfidEvent event = exchange.getMessage().getMandatoryBody(RfidEvent.class);
                    String name = HOUR.format(event.time()) + ".csv";
                    boolean first = directory.resolve(name).toFile().length() == 0;
                    append(exchange, name, (first ? CsvFormatter.HEADER : "") + CsvFormatter.rows(event));
                })
                .to("file:{{directory}}?fileExist=Append");
    }

    /**
     * Prepares the message for appending lines to a file. The lines already end with a line break. The file component's
     * option {@code appendChars} is not used for that, because it writes the line break separately, and the process
     * could be killed between the two writes.
     */
    private static void append(Exchange exchange, String fileName, String lines) {
        exchange.getMessage().setHeader(Exchange.FILE_NAME, fileName);
        exchange.getMessage().setBody(lines.getBytes(UTF_8));
    }
}
